"""Sets of terminals, as integers with a bit for each."""

from collections.abc import Iterable
from functools import reduce
from operator import or_


def union(sets: Iterable[int]) -> int:
    return reduce(or_, sets, 0)


def overlap(sets: Iterable[int]) -> int:
    """The tokens that are in two or more of the sets."""
    seen = shared = 0
    for tokens in sets:
        shared |= seen & tokens
        seen |= tokens
    return shared


def bits_of(tokens: int) -> list[int]:
    """The positions of the bits that are set, descending, in time linear in the width."""
    digits = bin(tokens)
    last, found, at = len(digits) - 1, [], digits.find("1")
    while at >= 0:
        found.append(last - at)
        at = digits.find("1", at + 1)
    return found
