"""The incremental reader: split a text into statements ("pieces"), and after an edit read only those it affects."""

from bisect import bisect_left
from collections.abc import Callable, Hashable
from itertools import accumulate
from operator import attrgetter
from typing import Generic, NamedTuple, TypeVar

from grammar_ls import limits
from grammar_ls.grammar.model import Problem
from grammar_ls.notations.size import TooLarge
from grammar_ls.text.edits import difference
from grammar_ls.text.series import Series

T = TypeVar("T")


class Unreadable(Exception):
    """Ends the reading of one piece."""

    def __init__(self, message: str, start: int, end: int, code: str = "syntax-error") -> None:
        self.problem = Problem(message, start, end, code)


class Piece(NamedTuple, Generic[T]):
    """What a notation read at one place. `content` depends only on the piece's own text and the state before it."""

    content: T
    length: int
    """At least 1."""
    reach: int
    """How far from its start the reader looked. An edit at or before that point has the piece read again."""
    state: Hashable = None
    """What the next piece must know of all before it, such as the section of the file."""


class Pieces(NamedTuple, Generic[T]):
    """A whole text, as the pieces that were read from it."""

    text: str
    pieces: Series[Piece[T]]
    starts: list[int]
    """Where each piece starts, and last the length of the text."""
    reach: int
    """No piece has looked farther than this."""

    @property
    def contents(self) -> Series[T]:
        return self.pieces.map(_CONTENT)


_CONTENT = attrgetter("content")


ReadPiece = Callable[[str, int, Hashable], Piece[T]]
"""Reads one piece of a text at an offset, in a state that is None at first. It never looks behind the offset."""


def cut(
    text: str, read_piece: ReadPiece[T], previous: Pieces[T] | None, alike: Callable[[T, T], bool] = lambda *_: True
) -> Pieces[T]:
    """Read all of `text`. What `previous` read from the same text, and `alike`, stays the same object."""
    old_text, old, old_starts, reach = previous or Pieces[T]("", Series(), [0], 0)
    edit = difference(old_text, text)
    shift = len(text) - len(old_text)
    near = range(bisect_left(old_starts, edit.start - reach), len(old))
    first = next((number for number in near if old_starts[number] + old[number].reach >= edit.start), len(old))

    def state_before(number: int) -> Hashable:
        return old[number - 1].state if number else None

    def is_intact(number: int, at: int) -> bool:
        """Whether all that an old piece looked at stands at `at` now."""
        start, seen = old_starts[number], old[number].reach + 1
        return old_text[start : start + seen] == text[at : at + seen]

    touched = range(first, min(bisect_left(old_starts, edit.end), len(old)))
    known: dict[tuple[str, Hashable], list[int]] = {}
    for number in reversed(touched):
        key = old_text[old_starts[number] : old_starts[number + 1]], state_before(number)
        known.setdefault(key, []).append(number)

    middle: list[Piece[T]] = []
    at, state, kept, last = old_starts[first], state_before(first), first - 1, len(old)
    while at < len(text) and first + len(middle) <= limits.FILE_STATEMENTS:
        if old and at - shift >= edit.end:
            number = bisect_left(old_starts, at - shift)
            if old_starts[number] == at - shift and state_before(number) == state:
                last = number
                break
        # Changes that lie far apart, as those of a rename do, make one edit with much intact text inside.
        in_step = bool(middle) and kept in touched and middle[-1].content is old[kept].content
        if in_step and kept + 1 in touched and state_before(kept + 1) == state and is_intact(kept + 1, at):
            piece = old[kept := kept + 1]
        else:
            # A neighbour of a change is read again only to see where it ends. What is kept also keeps its order.
            piece = read_piece(text, at, state)
            same = known.get((text[at : at + piece.length], state)) if known else None
            while same and same[-1] <= kept:
                same.pop()
            if same and alike(old[same[-1]].content, piece.content):
                piece = piece._replace(content=old[kept := same.pop()].content)
        middle.append(piece)
        at, state = at + piece.length, piece.state
    if first + len(middle) + len(old) - last > limits.FILE_STATEMENTS:
        raise TooLarge(limits.FILE_STATEMENTS, "definitions and directives")

    starts = old_starts[:first]
    starts += accumulate([piece.length for piece in middle], initial=old_starts[first])
    starts += [start + shift for start in old_starts[last + 1 :]]
    return Pieces(text, old.spliced(first, last, middle), starts, max([reach, *(piece.reach for piece in middle)]))
