"""A cache for what is derived from an immutable object, such as a block or an analysis."""

from collections.abc import Callable
from typing import TypeVar
from weakref import WeakKeyDictionary

K = TypeVar("K")
V = TypeVar("V")


def cached_per_object(function: Callable[[K], V]) -> Callable[[K], V]:
    """Keep each result for as long as its argument lives. A result must not refer to that, or both live for ever."""
    known: WeakKeyDictionary[K, V] = WeakKeyDictionary()

    def cached(argument: K) -> V:
        if (result := known.get(argument)) is None:
            result = known[argument] = function(argument)
        return result

    return cached
