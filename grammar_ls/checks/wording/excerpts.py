"""The first few tokens of a set, at a cost that does not grow with the set."""

from bisect import bisect_left, insort
from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate
from operator import or_
from typing import NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.cfg import END, alphabetical
from grammar_ls.checks.phrases import token_name
from grammar_ls.text.prose import listed

_SHOWN = 3
_COUNTED = 12
"""Up to this size the rest of a set is counted. A count of hundreds would change the message at every key."""
_MOST_KEPT = 5_000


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
    """Those of one version of a grammar. They are kept from the version before, unless a token is spelled anew."""

    def __init__(self, analysis: Analysis, previous: "Excerpts | None" = None) -> None:
        self._cfg = cfg = analysis.cfg
        self._known: dict[int, Excerpt] = {}
        self._names: dict[int, str] = {}
        self._sorted: list[int] = []
        self.kept = False
        """Whether each token that was shown in the version before is spelled as it was."""
        if previous and analysis.touched is not None:
            names, doubted = previous._names, previous._names.keys() & analysis.touched
            self._sorted = previous._sorted
            self.kept = all(
                cfg.bits[own] and (not cfg.users[own] or names[own] == token_name(cfg, own)) for own in doubted
            )
            if self.kept:
                self._names = names.copy()
                self._known = previous._known.copy() if len(previous._known) < _MOST_KEPT else {}

    def watch(self, symbols: Iterable[int]) -> None:
        """Note that a message shows these, so that the next version sees whether the terminals are spelled anew."""
        for terminal in filter(self._cfg.bits.__getitem__, symbols):
            self._name(terminal)

    def _name(self, token: int) -> str:
        if token not in self._names:
            self._names[token] = token_name(self._cfg, token)
        return self._names[token]

    def of(self, tokens: int) -> Excerpt:
        """The first terminals of a set, in alphabetical order."""
        if (known := self._known.get(tokens)) is None:
            size = min(tokens.bit_count(), _COUNTED + 1)
            first = self._cfg.members(tokens)[:_SHOWN] if size <= _COUNTED else self._first_of_many(tokens)
            known = self._known[tokens] = Excerpt(tuple(map(self._name, first)), size)
        return known

    @cached_property
    def _up_to(self) -> list[int]:
        """For each terminal in alphabetical order, the set of all up to it."""
        cfg, keys = self._cfg, self._cfg.keys

        def order(terminal: int) -> tuple[bool, str, str]:
            return terminal == END, *alphabetical(keys[terminal])

        # A new terminal takes the next bit, so those that are sorted already come first.
        added = cfg.terminal_of_bit[len(self._sorted) :]
        self._sorted = self._sorted.copy() if self._sorted else sorted(added, key=order)
        for terminal in added if len(self._sorted) < len(cfg.terminal_of_bit) else ():
            insort(self._sorted, terminal, key=order)
        return list(accumulate(map(cfg.bits.__getitem__, self._sorted), or_))

    def _first_of_many(self, tokens: int) -> list[int]:
        up_to, found = self._up_to, list[int]()
        for _ in range(_SHOWN):
            found.append(self._sorted[bisect_left(up_to, 1, key=tokens.__and__)])
            tokens ^= self._cfg.bits[found[-1]]
        return found
