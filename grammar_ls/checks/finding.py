"""What a check reports."""

from typing import NamedTuple

from grammar_ls.analysis.conflicts import Conflict
from grammar_ls.grammar.grammar import Remedy
from grammar_ls.grammar.model import Place
from grammar_ls.settings import Severity


class Related(NamedTuple):
    message: str
    place: Place
    """May lie in an imported file."""


class Finding(NamedTuple):
    """Its text names symbols as the user spells them, in backticks."""

    code: str
    message: str
    place: Place
    rule: str | None = None
    tokens: tuple[str, ...] = ()
    related: tuple[Related, ...] = ()
    remedies: tuple[Remedy, ...] = ()
    symbol: int | None = None
    """The symbol that it is about: a rule, a choice point inside one, or an undefined name."""
    conflict: Conflict | None = None
    severity: Severity = "error"
    """Set last, by `check`."""
    refused: bool = False
    """The file's own tool stops at this undefined name."""


class Traced(NamedTuple):
    """Findings, with the symbols that they depend on. They stand until an edit touches one of those."""

    findings: tuple[Finding, ...]
    consulted: set[int]
