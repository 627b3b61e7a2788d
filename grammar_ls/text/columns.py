"""Rows of text in aligned columns. The first row is the header.

A table library would hold and measure every cell first, which is several times slower on a large grammar.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice, zip_longest

from grammar_ls.text.characters import cells
from grammar_ls.text.escaping import printable

Row = Sequence[str]

_GAP = "  "
_MEASURED_ROWS = 2_000
"""The rows that decide the widths of a ruled table, which may be too long to hold."""

_MAX_WIDTH = 100
_MIN_WIDTH = 12


def aligned(rows: Sequence[Row]) -> Iterator[str]:
    widths = _widths(rows)
    return (_line(row, widths) for row in rows)


def ruled(rows: Iterable[Row], room: int | None = None, paint_last: Callable[[str], str] = str) -> Iterator[str]:
    """A table with a line under its header. If `room` gives a total width, long cells are wrapped to fit it."""
    rest = iter(rows)
    header, *first = islice(rest, _MEASURED_ROWS)
    widths = _widths([header, *first])
    widest = _MAX_WIDTH if room is None else _widest_that_fits(widths, room - len(_GAP) * (len(widths) - 1))
    widths = [min(width, widest) for width in widths]
    yield _line(header, widths)
    yield _line(["─" * width for width in widths], widths)
    for row in chain(first, rest):
        parts = [row] if room is None else zip_longest(*map(_wrapped, row, widths), fillvalue="")
        yield from (_line(part, widths, paint_last) for part in parts)


def _widths(rows: Sequence[Row]) -> list[int]:
    return [max(map(cells, map(printable, column))) for column in zip(*rows, strict=True)]


def _widest_that_fits(widths: list[int], room: int) -> int:
    """The largest width to which the columns can be cut and still fit."""
    fitting = (most for most in range(room, _MIN_WIDTH, -1) if sum(min(width, most) for width in widths) <= room)
    return next(fitting, _MIN_WIDTH)


def _wrapped(text: str, width: int) -> Iterator[str]:
    """Wrap a text at spaces. The later lines of an indented text are indented further."""
    line, *words = text.split(" ")
    indent = " " * 2 * (len(text) - len(text.lstrip(" ")))
    for word in words:
        if cells(line) + 1 + cells(word) > width:
            yield line
            line = indent + word
        else:
            line += f" {word}"
    yield line


def _line(row: Row, widths: list[int], paint_last: Callable[[str], str] = str) -> str:
    *texts, last = map(printable, row)
    padded = (text + " " * (width - cells(text)) for text, width in zip(texts, widths, strict=False))
    return _GAP.join([*padded, last and paint_last(last)]).rstrip()
