"""The first few tokens of a set, at a cost that does not grow with the set."""

from bisect import bisect_left
from functools import cached_property
from itertools import accumulate
from operator import or_
from typing import NamedTuple

from grammar_ls.analysis.cfg import END, Cfg
from grammar_ls.checks.phrases import listed, token_name

_SHOWN = 3
_COUNTED = 12
"""Up to this size the rest of a set is counted. A count of hundreds would change the message at every key."""


class Excerpt(NamedTuple):
    names: tuple[str, ...]
    size: int
    """Of the whole set, or just over `_COUNTED` for any wider one."""

    def text(self, conjunction: str = "or", most: int = _SHOWN) -> str:
        """Such as "`a`, `b` or 5 more"."""
        names = self.names[:most]
        rest = self.size - len(names)
        more = "many more" if self.size > _COUNTED else f"{rest} more"
        return listed([*names, more] if rest else names or ["nothing"], conjunction)


class Excerpts:
    def __init__(self, cfg: Cfg) -> None:
        self._cfg = cfg
        self._known: dict[int, tuple[list[int], Excerpt]] = {}

    def of(self, tokens: int) -> tuple[list[int], Excerpt]:
        """The first terminals of a set in alphabetical order, and how they are shown."""
        if (known := self._known.get(tokens)) is None:
            size = min(tokens.bit_count(), _COUNTED + 1)
            first = self._cfg.members(tokens)[:_SHOWN] if size <= _COUNTED else self._first_of_many(tokens)
            names = tuple([token_name(self._cfg, token) for token in first])
            known = self._known[tokens] = first, Excerpt(names, size)
        return known

    @cached_property
    def _alphabet(self) -> tuple[list[int], list[int]]:
        """The terminals in order, and for each the set of all up to it."""
        bits, keys = self._cfg.bits, self._cfg.keys
        terminals = [terminal for terminal in self._cfg.terminal_of_bit if terminal != END]
        terminals.sort(key=lambda terminal: (keys[terminal].strip('"'), keys[terminal]))
        return terminals, list(accumulate(map(bits.__getitem__, terminals), or_))

    def _first_of_many(self, tokens: int) -> list[int]:
        terminals, up_to = self._alphabet
        found: list[int] = []
        for _ in range(_SHOWN):
            found.append(terminals[bisect_left(up_to, 1, key=tokens.__and__)])
            tokens ^= self._cfg.bits[found[-1]]
        return found
