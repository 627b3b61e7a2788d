"""Which names a few typed letters may mean."""

import re
from collections.abc import Iterable
from heapq import nsmallest
from typing import TypeVar

T = TypeVar("T")


def best_matches(typed: str, named: Iterable[tuple[str, T]], most: int) -> list[tuple[str, T]]:
    """The names that hold these letters in order, in any case: equal ones, then those that begin so, then the rest."""
    typed = typed.casefold()
    scattered = re.compile("".join(f"[^{letter}]*+{letter}" for letter in map(re.escape, typed)))

    def rank(entry: tuple[str, T]) -> tuple[bool, bool, bool]:
        name = entry[0].casefold()
        return name != typed, not name.startswith(typed), typed not in name

    return nsmallest(most, (entry for entry in named if scattered.match(entry[0].casefold())), key=rank)
