"""Where each operator goes among the levels that a file has already: as stated, or else as is usual."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from grammar_ls.grammar.grammar import Grammar, Level
from grammar_ls.grammar.model import literal_value, mentions
from grammar_ls.rewrites.precedence import usual

JUXTAPOSITION, PREFIX = "\0juxtaposition", "\0prefix"
"""Keys for the levels that have no sign of their own."""

_AFTER_ALL = 1 << 30


class Rung(NamedTuple):
    """A level, old or new. Rungs compare from loose to tight."""

    line: int
    """The rank of the stated level that it is, or that it goes before."""
    before: int
    """Nothing for a stated level. For a new one it is negative, and orders those before the same line."""
    name: str
    associativity: str

    @property
    def is_guess(self) -> bool:
        return self.before < 0 and self.name == usual.UNKNOWN.name


class Levels:
    def __init__(self, grammar: Grammar, stated: Mapping[str, Level], binary: Iterable[str]) -> None:
        """`binary` has the keys of the binary operators."""
        self._literals = {name: literal for literal, name in grammar.aliases.items()}
        self._stated, binary = stated, set(binary)
        self._signs = [self._sign(key) for key in sorted(binary)]
        # A grammar that assigns with `:=`, in whatever rule, compares with `=`.
        if any(self._sign(key) == "=" for key in binary):
            used = (symbol.key for rule in grammar.definitions for symbol in mentions(rule.alternatives))
            self._signs += {*map(self._sign, used)} & usual.OTHER_ASSIGNMENTS
        self._usual: dict[Level, usual.Usual] = {}
        for key, level in sorted(stated.items(), key=lambda entry: (entry[1], entry[0] not in binary)):
            guess = self.usual_of(key)
            # A name that is neither an operator here nor a known one is most likely that of a prefix operator.
            self._usual.setdefault(level, usual.PREFIX if guess == usual.UNKNOWN and key not in binary else guess)

    def _sign(self, key: str) -> str:
        return literal_value(self._literals.get(key, key)) or key

    def usual_of(self, key: str) -> usual.Usual:
        special = {JUXTAPOSITION: usual.JUXTAPOSITION, PREFIX: usual.PREFIX}
        return special.get(key) or usual.usual_level(self._sign(key), self._signs)

    @property
    def prefix(self) -> Rung:
        return self.of(PREFIX)

    def of(self, key: str) -> Rung:
        return self._rung(self._stated[key]) if key in self._stated else self.placed(self.usual_of(key))

    def placed(self, wanted: usual.Usual) -> Rung:
        """The stated level of the same kind, or else a new one before the first that is usually tighter."""
        known = {level: own for level, own in self._usual.items() if own != usual.UNKNOWN}
        if same := [level for level, own in known.items() if own == wanted]:
            return self._rung(same[0])
        line = next((level.rank for level, own in known.items() if own > wanted), _AFTER_ALL)
        return Rung(line, wanted.rank - _AFTER_ALL, wanted.name, wanted.associativity)

    def _rung(self, level: Level) -> Rung:
        return Rung(level.rank, 0, self._usual[level].name, level.associativity)
