"""The incremental reader: cut a text into pieces, and after an edit cut again only where it could matter."""

from bisect import bisect_left
from collections.abc import Callable, Hashable
from itertools import accumulate, count
from operator import add
from typing import Generic, NamedTuple, TypeVar

from grammar_ls.text.edits import difference

T = TypeVar("T")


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
    text: str
    pieces: list[Piece[T]]
    starts: list[int]
    """Where each piece starts, and last the length of the text."""


ReadPiece = Callable[[str, int, Hashable], Piece[T]]
"""Reads one piece of a text at an offset, in a state that is None at first. It never looks behind the offset."""


def cut(text: str, read_piece: ReadPiece[T], previous: Pieces[T] | None = None) -> Pieces[T]:
    """Read all of `text`. What `previous` read alike stays the same object."""
    old_text, old, old_starts = previous or Pieces[T]("", [], [0])
    edit = difference(old_text, text)
    shift = len(text) - len(old_text)
    reaches = map(add, old_starts, [piece.reach for piece in old])
    first = next((number for number, reach in zip(count(), reaches) if reach >= edit.start), len(old))

    def state_before(number: int) -> Hashable:
        return old[number - 1].state if number else None

    fresh: list[tuple[int, Hashable, Piece[T]]] = []
    at, state, last = old_starts[first], state_before(first), len(old)
    while at < len(text):
        if old and at - shift >= edit.end:
            number = bisect_left(old_starts, at - shift)
            if old_starts[number] == at - shift and state_before(number) == state:
                last = number
                break
        piece = read_piece(text, at, state)
        fresh.append((at, state, piece))
        at, state = at + piece.length, piece.state

    # A neighbour of the edit is read again only to see where it ends. What is kept also keeps its order.
    known: dict[tuple[str, Hashable], list[int]] = {}
    for number in reversed(range(first, last)):
        key = old_text[old_starts[number] : old_starts[number + 1]], state_before(number)
        known.setdefault(key, []).append(number)
    middle, kept = [], -1
    for at, state, piece in fresh:
        same = known.get((text[at : at + piece.length], state)) if known else None
        if same and (number := same.pop()) > kept:
            kept, piece = number, piece._replace(content=old[number].content)
        middle.append(piece)
    pieces = old[:first] + middle + old[last:]
    return Pieces(text, pieces, [0, *accumulate([piece.length for piece in pieces])])
