"""Tokens, and the result of parsing them."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from grammar_ls.analysis.cfg import END, Cfg, Choice
from grammar_ls.budget import Budget, OutOfSteps
from grammar_ls.parsers.tree import Tree, build_tree, repaired_tree

QUIET_TOKENS = 2
"""Tokens that must be matched after an error before another is reported. An earlier one is most likely its echo."""


WAY_OUT = "the method `general` takes any grammar"


class CannotRun(Exception):
    """The input is neither accepted nor rejected. The text says why."""


class GaveUp(CannotRun, OutOfSteps):
    """A scanner or a parser has spent its budget."""

    def __init__(self, who: str, budget: int) -> None:
        super().__init__(f"{who} gave up after {budget:,} steps")


def step_budget(who: str, steps: int) -> Budget:
    return Budget(steps, lambda: GaveUp(who, steps))


class Token(NamedTuple):
    symbol: int
    """UNKNOWN for text that spells no terminal. Nothing is read after that."""
    text: str
    start: int


class Failure(NamedTuple):
    at: int
    """The index of the token that cannot come, or the number of tokens if the input ends early."""
    expected: int


class Step(NamedTuple):
    """A move, and the configuration before it."""

    action: str
    position: int
    """The index of the current token."""
    stack: tuple[str, ...] = ()
    """Top first in the top-down parsers, and top last in shift-reduce. A long one is cut with `…`."""
    choice: Choice | None = None
    depth: int = 0
    """Of the calls in recursive descent."""
    origin: int = 0
    """Where an item of the general parser began. `stack` holds the item."""
    state: str = ""
    """Of the backtracking parser, as is `working`."""
    working: tuple[str, ...] = ()


class Outcome(NamedTuple):
    """The result of one parser on a list of tokens."""

    derivation: list[Choice]
    """Leftmost. After a failure, as much as the parser had settled."""
    failure: Failure | None
    steps: list[Step]
    ambiguous: bool = False
    """The parser saw that the input has another derivation."""
    errors: tuple[Failure, ...] = ()
    """All that a recovering parser reported. `failure` is the first."""


@dataclass(frozen=True, eq=False)
class Parse:
    cfg: Cfg
    method: str
    """The one that ran, so never `auto`."""
    start: int
    text: str
    tokens: list[Token]
    derivation: list[Choice]
    failure: Failure | None
    steps: list[Step] = field(default_factory=list)
    cut: bool = False
    """There were more steps."""
    ambiguous: bool = False
    note: str = ""
    """Why this method ran, or what it had to settle."""
    recovered: tuple[Failure, ...] = ()
    """The errors after which the parser went on. If there are any, the tree has error nodes."""
    scanner_notes: tuple[str, ...] = ()
    """Where the scanner may differ from that of the file's own tool."""

    @property
    def errors(self) -> tuple[Failure, ...]:
        return self.recovered or ((self.failure,) if self.failure else ())

    @property
    def accepted(self) -> bool:
        return self.failure is None

    @cached_property
    def tree(self) -> Tree | None:
        if self.recovered:
            return repaired_tree(self.cfg, self.start, self.derivation, [token[:2] for token in self.tokens])
        texts = (token.text for token in self.tokens)
        return None if self.failure else build_tree(self.cfg, self.start, self.derivation, texts)

    @property
    def productions(self) -> list[int]:
        """The numbers of the user's productions, in the order of the leftmost derivation."""
        numbers, helpers = self.cfg.production_numbers, self.cfg.helpers
        return [] if self.failure else [numbers[choice] for choice in self.derivation if choice[0] not in helpers]

    def token(self, index: int) -> Token:
        """One past the last token is the end of input."""
        return self.tokens[index] if index < len(self.tokens) else Token(END, "", len(self.text.rstrip()))


def lookaheads(cfg: Cfg, tokens: list[Token]) -> list[int]:
    """Each token as a set, and then END. Text that is no token is the empty set, which nothing matches."""
    return [*(cfg.bits[token.symbol] for token in tokens), cfg.bits[END]]
