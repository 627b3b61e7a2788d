"""The rows of a parser's plan: the branches of one choice, and the tokens on which each is taken."""

from collections.abc import Iterable
from typing import NamedTuple

from grammar_ls.analysis.bitsets import union
from grammar_ls.analysis.decisions.forms import Form
from grammar_ls.analysis.decisions.operators import Occurrence, Operator, OperatorRule
from grammar_ls.analysis.decisions.token_index import TokenIndex
from grammar_ls.grammar.grammar import Level


class Branch(NamedTuple):
    """One way to go on. Binding powers are as in Pratt's parser: a higher one binds more tightly."""

    form: Form
    powers: tuple[int, ...]
    """For each symbol that is a right or middle operand, the least power of the operators that it may take. Else 0."""
    power: int = 0
    """With which an operator binds its left operand, which is the first symbol of its form. Else 0."""
    forbidden: int = 0
    """The tokens that `%nonassoc` does not let come next."""


def branch_of(rule: OperatorRule, operator: Operator) -> Branch:
    """An operator that has no level gets no powers."""
    level, size = operator.right_level, len(operator.form.symbols)
    if not (level and operator.level):
        return Branch(operator.form, (0,) * size)
    middle = {dot: _power(closer) + 1 for dot, closer in operator.middle}
    powers = tuple(middle.get(dot) or _right_power(level) * (dot in operator.right) for dot in range(size))
    forbidden = 0
    if level.associativity == "nonassoc" and size - 1 in operator.right:
        for other in rule.operators:
            forbidden |= other.tokens if other.kind != "prefix" and other.level == level else 0
    return Branch(operator.form, powers, 0 if operator.kind == "prefix" else _power(operator.level), forbidden)


def nested_powers(rules: Iterable[OperatorRule]) -> dict[Occurrence, int]:
    """Of the right operands inside groups. One that operators of several levels share has the lowest."""
    levels = [(own.right_level, own.nested) for rule in rules for own in rule.operators if own.right_level]
    return {occurrence: _right_power(level) for level, nested in sorted(levels, reverse=True) for occurrence in nested}


def _power(level: Level) -> int:
    return 2 * level.rank + 2


def _right_power(level: Level) -> int:
    """An operator of the same level goes into the right operand only if the level does not lean left."""
    return _power(level) + (level.associativity in ("left", "nonassoc"))


class Row:
    """Where the PREDICT sets of several branches hold a token, the earliest wins it, unless the token is `tried`."""

    def __init__(self, branches: list[Branch], predicts: list[int], tried: int, default: Branch | None) -> None:
        self.branches = branches
        self.tried = tried
        """On these tokens the parser tries each of their branches, and keeps the one that reads most."""
        self.default = default
        """The branch that can be empty. It is also taken on a token that no branch has, which fails a little later."""
        self._predicts = predicts
        self.tokens = self._shared_out()
        """On which each branch is taken."""
        self._index: TokenIndex | None = None
        self._numbers: dict[int, list[int]] = {}

    def on(self, lookahead: int) -> list[Branch]:
        return [self.branches[number] for number in self.numbers_on(lookahead)]

    def numbers_on(self, lookahead: int) -> list[int]:
        """`lookahead` is the set of one token, or is empty."""
        # The sets themselves would make bad keys: powers of two have only 61 different hashes.
        if (numbers := self._numbers.get(lookahead.bit_length())) is None:
            self._index = self._index or TokenIndex(self.tokens)
            numbers = self._numbers[lookahead.bit_length()] = self._index.meeting(lookahead)
        return numbers

    def binding(self, power: int) -> int:
        """The tokens of the operators that have at least this power."""
        return union(own for branch, own in zip(self.branches, self.tokens, strict=True) if branch.power >= power)

    def strike(self, number: int, token: int) -> None:
        """Take a token from one branch, and give it to the next that has it."""
        self._predicts[number] &= ~token
        self.tokens, self._index, self._numbers = self._shared_out(), None, {}

    def _shared_out(self) -> list[int]:
        cells, taken = [], 0
        for tokens in self._predicts:
            cells.append(tokens & ~taken)
            taken |= tokens & ~self.tried
        return cells
