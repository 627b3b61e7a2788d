"""The productions between which a parser cannot choose."""

from typing import NamedTuple

from grammar_ls.analysis.ll.conflicts import FIRST_FOLLOW, Conflict


class Competing(NamedTuple):
    head: int
    sides: tuple[tuple[int, ...], ...]
    """Indices of productions. Each side must be told from every other; a clash within a side is another conflict."""


def competing_productions(conflict: Conflict) -> Competing:
    if conflict.kind != FIRST_FOLLOW:
        return Competing(conflict.symbol, tuple((index,) for index in conflict.productions))
    empty = conflict.pair[1]
    return Competing(conflict.symbol, (tuple(index for index in conflict.productions if index != empty), (empty,)))
