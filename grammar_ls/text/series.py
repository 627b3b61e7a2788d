"""An immutable list with cached maps, counts and groupings, which an edited version updates incrementally."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import cached_property
from itertools import chain, compress
from typing import Any, TypeVar

T = TypeVar("T")
U = TypeVar("U")


class Series(list[T]):
    """An immutable list. What its methods return must not be changed either.

    A result is remembered under the function that was passed, so that must be the same object each time.
    """

    def __init__(self, items: Iterable[T] = ()) -> None:
        super().__init__(items)
        self._version = object()
        self._derived: dict[Hashable, Any] = {}
        # The version before, its results, and how this one differs.
        self._before: object = None
        self._inherited: dict[Hashable, Any] = {}
        self._start = 0
        self._removed: list[T] = []
        self._added: list[T] = []

    def spliced(self, start: int, end: int, items: list[T]) -> "Series[T]":
        """The next version, with `items` in place of `start:end`."""
        new = Series(self)
        new[start:end] = items
        new._before, new._inherited = self._version, self._derived.copy()
        new._start, new._removed, new._added = start, self[start:end], items
        return new

    def changes_since(self, old: "Series[T]") -> list[T] | None:
        """A superset of the items that were added or removed, if `old` is the version before."""
        return self._removed + self._added if self._before is old._version else None

    @cached_property
    def numbers(self) -> dict[T, int]:
        return dict(zip(self, range(len(self)), strict=True))

    def map(self, function: Callable[[T], U]) -> "Series[U]":
        """Apply `function` to each item. An item from the previous version keeps the same result object."""

        def update(old: Series[U]) -> Series[U]:
            end = self._start + len(self._removed)
            known = dict(zip(map(id, self._removed), old[self._start : end], strict=True))
            fresh = [known[id(item)] if id(item) in known else function(item) for item in self._added]
            return old.spliced(self._start, end, fresh)

        return self._derive(("map", function), lambda: Series(map(function, self)), update)

    def where(self, function: Callable[[T], object]) -> Iterator[T]:
        return compress(self, self.map(function))

    def tally(self, function: Callable[[T], Iterable[str]]) -> Counter[str]:
        """How often the items give each word."""

        def count(items: list[T]) -> Counter[str]:
            return Counter(chain.from_iterable(map(function, items)))

        def update(old: Counter[str]) -> Counter[str]:
            new = old.copy()
            new.update(count(self._added))
            for word, times in count(self._removed).items():
                new[word] -= times
                if not new[word]:
                    del new[word]
            return new

        return self._derive(("tally", function), lambda: count(self), update)

    def grouped(self, key: Callable[[T], str | None]) -> dict[str, tuple[T, ...]]:
        """The items that have a key, by key, in order."""

        def group() -> dict[str, tuple[T, ...]]:
            groups: dict[str, list[T]] = {}
            for item in self:
                if (name := key(item)) is not None:
                    groups.setdefault(name, []).append(item)
            return dict(zip(groups, map(tuple, groups.values()), strict=True))

        def update(old: dict[str, tuple[T, ...]]) -> dict[str, tuple[T, ...]]:
            removed, added = (
                [item for item in items if key(item) is not None] for items in (self._removed, self._added)
            )
            if [*map(key, removed)] != [*map(key, added)]:
                return group()
            replacements = dict(zip(map(id, removed), added, strict=True))
            names = {name for item in removed if (name := key(item)) is not None}
            return old | {name: tuple([replacements.get(id(item), item) for item in old[name]]) for name in names}

        return self._derive(("grouped", key), group, update)

    def _derive(self, name: Hashable, make: Callable[[], U], update: Callable[[U], U]) -> U:
        if name not in self._derived:
            self._derived[name] = update(self._inherited.pop(name)) if name in self._inherited else make()
        result: U = self._derived[name]
        return result
