"""What an editor can offer at the cursor."""

from typing import Literal, NamedTuple

from grammar_ls.checks.finding import Finding
from grammar_ls.text.edits import Edit

Kind = Literal["quickfix", "refactor.rewrite", "refactor.inline", "refactor.extract"]


class Action(NamedTuple):
    """Has one of `edits`, `disabled` and `key`."""

    title: str
    kind: Kind
    edits: tuple[Edit, ...] = ()
    """In offsets of the document's text. They do not overlap."""
    findings: tuple[Finding, ...] = ()
    """Those that it answers."""
    disabled: str = ""
    """Why it cannot be applied here."""
    key: str = ""
    """Its edits are too costly to list. `resolve` makes them from this and the same text."""
    preferred: bool = False
    """The obvious answer to its findings."""
    silences: bool = False
    """It hides its findings, and mends nothing."""
