"""What a notation is told about a finding, and what it answers: how much the finding matters to its own parser."""

from typing import Literal, NamedTuple, Protocol, get_args

Severity = Literal["error", "warning", "information", "hint"]
SEVERITIES: tuple[Severity, ...] = get_args(Severity)
"""The gravest first."""


class Ruling(NamedTuple):
    """What the tool's parser resolves is a hint, what it warns about is a warning, and what it refuses is an error."""

    severity: Severity
    reason: str = ""
    """What the tool does about it. It ends the message."""


class Predicates(NamedTuple):
    """How a tool's predicates and options settle a conflict."""

    greedy_beats_empty: bool
    """A group that is marked greedy also settles a clash with an alternative that is written empty."""
    on_either: bool
    """A predicate on either of two alternatives settles them. Otherwise it must stand on the earlier one."""
    enter: str
    """Where predicates on its alternatives also decide whether to enter: `?` for an option, `*` for a loop."""
    hoisted: bool
    """A predicate at the start of a rule counts in the rules that begin with that rule."""


class RecursionFacts(Protocol):
    """A left-recursive rule."""

    def is_direct(self) -> bool:
        """Whether it recurs only in alternatives that begin with its own name and then read a token."""

    def is_guarded(self) -> bool:
        """Whether some rule of its cycle recurs only under a predicate."""


class ConflictFacts(Protocol):
    """An LL(1) conflict."""

    options: dict[str, str]
    """The tool's options that hold in its rule."""
    nullable: bool
    """It is between two ways to be empty."""
    repeat: str
    """`?` if the choice is whether to enter an option, `*` if a loop, and otherwise nothing."""

    def is_open(self, predicates: Predicates) -> bool:
        """Whether some alternatives clash between which nothing in the file decides."""

    def never_taken(self, predicates: Predicates) -> int | None:
        """The index of an alternative that is lost to a parser that takes the first one that fits the next token."""

    def remains_with(self, k: int, predicates: Predicates) -> bool | None:
        """Whether `k` tokens of linear approximate lookahead leave it open. None if that costs too much to tell."""
