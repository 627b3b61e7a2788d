"""What a code action is. Each action has a module in this package, and stands there under the name `ACTION`."""

from collections.abc import Callable, Iterable
from enum import IntEnum, auto
from typing import Literal, NamedTuple

from grammar_ls.checks.finding import Finding
from grammar_ls.document import Document
from grammar_ls.ide.actions.context import Context
from grammar_ls.text.edits import Edit

Kind = Literal["quickfix", "refactor", "refactor.rewrite", "refactor.inline", "refactor.extract"]


class Rank(IntEnum):
    """The order of the menu. A finding's preferred fix is the first that helps."""

    TOKEN = auto()
    """It takes the rule out of the syntax, and all of its findings with it."""
    CAUSE = auto()
    """It removes the very thing that the finding names."""
    DECLARATION = auto()
    """It adds a line, or makes the one change that this shape of conflict calls for."""
    REWRITE = auto()
    PATTERN = auto()
    """The usual remedy for the shape of the conflict, where no small rewrite removes it."""
    LARGER_REWRITE = auto()
    SEARCH = auto()
    GREEDY = auto()
    LAST_RESORT = auto()
    FALLBACK = auto()
    """It is offered only where nothing else helps."""
    WHOLE_FILE = auto()
    """A search for rewrites. From here on, an action is never preferred."""
    WHOLE_FILE_DECISIONS = auto()
    REFACTORING = auto()
    IGNORE = auto()


class Change(NamedTuple):
    edits: tuple[Edit, ...]
    """In offsets of the document's text. They do not overlap."""
    message: str = ""
    """What the user is told afterwards."""
    rename_at: int | None = None
    """Where the edited text has a new name that the user will want to choose."""
    document: Document | None = None
    """The edited document, if it had to be made anyway."""


class Offer(NamedTuple):
    """One way to apply an action at the cursor."""

    title: str
    make: Callable[[], Change]
    """Does the work, which listing leaves undone. Raises Refused."""
    findings: tuple[Finding, ...] = ()
    """Those for which it is a quick fix."""
    subject: str = ""
    """Tells apart the offers of one action at one place, such as the name that each would declare."""
    for_all: str = ""
    """The title of the entry that mends every like finding in the same way, if that makes sense."""
    rank: Rank | None = None
    needs_trial: bool = False
    """These two can differ from those of its action."""


class Action(NamedTuple):
    id: str
    kind: Kind
    rank: Rank
    offers: Callable[[Context], Iterable[Offer]]
    """The test of where it applies. Editors ask at each move of the cursor, so it must be quick."""
    needs_trial: bool = False
    """Only making the change shows whether it can be made, and whether it helps."""
