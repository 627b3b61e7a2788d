"""The rows of a parser's plan: the branches of one choice, and the tokens on which each is taken."""

from typing import NamedTuple

from grammar_ls.analysis.decisions.forms import Form


class Branch(NamedTuple):
    """One way to go on. Binding powers are as in Pratt's parser: a higher one binds more tightly."""

    form: Form
    powers: tuple[int, ...]
    """For each symbol that is a right operand, the least power of the operators that it may take. Else 0."""
    power: int = 0
    """With which an operator binds its left operand, which is the first symbol of its form. Else 0."""
    forbidden: int = 0
    """The tokens that `%nonassoc` does not let come next."""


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

    def on(self, lookahead: int) -> list[Branch]:
        return [branch for branch, tokens in zip(self.branches, self.tokens, strict=True) if tokens & lookahead]

    def strike(self, number: int, token: int) -> None:
        """Take a token from one branch, and give it to the next that has it."""
        self._predicts[number] &= ~token
        self.tokens = self._shared_out()

    def _shared_out(self) -> list[int]:
        cells, taken = [], 0
        for tokens in self._predicts:
            cells.append(tokens & ~taken)
            taken |= tokens & ~self.tried
        return cells
