"""The sets of one version of a grammar."""

from collections.abc import Iterable
from typing import NamedTuple

from grammar_ls.analysis.bitsets import overlap
from grammar_ls.analysis.cfg import Cfg, Production
from grammar_ls.analysis.sets.first import Cycles


class Sets(NamedTuple):
    """Each list is indexed by symbol, terminals included. A set is an integer with a bit for each terminal."""

    cfg: Cfg
    nullable: list[bool]
    first: list[int]
    follow: list[int]
    cycles: Cycles

    def first_of(self, symbols: Iterable[int]) -> tuple[int, bool]:
        """FIRST of a sequence, and whether it is nullable."""
        tokens = 0
        for symbol in symbols:
            tokens |= self.first[symbol]
            if not self.nullable[symbol]:
                return tokens, False
        return tokens, True

    def predict(self, head: int, production: Production) -> int:
        tokens, nullable = self.first_of(production)
        return tokens | self.follow[head] if nullable else tokens

    def clashes(self, head: int) -> int:
        """The tokens that predict more than one production of `head`."""
        return overlap(self.predict(head, production) for production in self.cfg.productions[head])

    def left_corners(self, production: Production) -> Production:
        """The symbols that can stand first: those up to and including the first that is not nullable."""
        for dot, symbol in enumerate(production):
            if not self.nullable[symbol]:
                return production[: dot + 1]
        return production

    def right_corners(self, production: Production) -> Production:
        """The symbols that can stand last, from the last one back."""
        return self.left_corners(production[::-1])

    def recurs_at(self, head: int, production: Production) -> int | None:
        """The index of the symbol through which this production leads back to `head` on the left, if any."""
        cycle = self.cycles.get(head, ())
        for dot, symbol in enumerate(self.left_corners(production) if cycle else ()):
            if symbol in cycle and not (symbol == head and head in self.cfg.helpers):
                return dot
        return None
