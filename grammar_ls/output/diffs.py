"""The difference of two texts, in the unified format."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from grammar_ls.text.diff import changed_lines
from grammar_ls.text.escaping import printable
from grammar_ls.text.lines import LINE

_CONTEXT = 3


def diff_lines(old: str, new: str, name: str) -> Iterator[str]:
    """Each line with its line end. Only LF ends a line, as for `patch`, unless the text has none."""
    line = re.compile(r"[^\n]*\n|[^\n]+") if "\n" in old else LINE
    rows = list(_rows(line.findall(old), line.findall(new)))
    changed = [number for number, row in enumerate(rows) if row[0] != " "]
    shown = {near for number in changed for near in range(number - _CONTEXT, number + _CONTEXT + 1)}
    if changed:
        yield from (f"{sign} {printable(name)}\n" for sign in ("---", "+++"))
    passed = {"-": 0, "+": 0}
    for is_shown, numbers in groupby(range(len(rows)), shown.__contains__):
        hunk = [rows[number] for number in numbers]
        signs = Counter(row[0] for row in hunk)
        sizes = {side: signs[side] + signs[" "] for side in passed}
        if is_shown:
            yield f"@@ {' '.join(f'{side}{passed[side] + bool(size)},{size}' for side, size in sizes.items())} @@\n"
            for row in hunk:
                yield row if row.endswith("\n") else row + "\n"
                if not row.endswith(("\n", "\r")):
                    yield "\\ No newline at end of file\n"
        passed = {side: passed[side] + size for side, size in sizes.items()}


def _rows(old: list[str], new: list[str]) -> Iterator[str]:
    """Every line after its sign."""
    done = 0
    for start, end, lines in changed_lines(old, new):
        yield from (f" {line}" for line in old[done:start])
        yield from (f"-{line}" for line in old[start:end])
        yield from (f"+{line}" for line in lines)
        done = end
    yield from (f" {line}" for line in old[done:])
