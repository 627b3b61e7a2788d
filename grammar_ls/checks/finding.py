"""What a check reports."""

from collections.abc import Iterable
from typing import NamedTuple

from grammar_ls.analysis.ll.conflicts import Conflict
from grammar_ls.grammar.grammar import Remedy
from grammar_ls.grammar.model import Place
from grammar_ls.grammar.rulings import Severity


class Code(NamedTuple):
    """One kind of diagnostic."""

    name: str
    severity: Severity
    """In a grammar that is held to LL(1)."""
    summary: str


class Related(NamedTuple):
    message: str
    place: Place
    """May lie in an imported file."""


class Example(NamedTuple):
    prefix: tuple[str, ...]
    lookahead: str


class Reason(NamedTuple):
    """Why a token is in a set, as in `a ∈ FIRST(S)`."""

    claim: str
    chain: tuple[tuple[str, str], ...]
    """Set constraints, each with the production that it comes from."""


class Node(NamedTuple):
    """One node of a tree that is written down parents first."""

    depth: int
    name: str
    text: str | None = None
    """What it derives, where its children are left out."""


class Explanation(NamedTuple):
    """What the searches found out about a finding. It holds only text and counts, so the worker can send it."""

    clauses: tuple[str, ...] = ()
    """What the message gains."""
    example: Example | None = None
    ambiguous: tuple[str, ...] | None = None
    """A sentence that has two trees."""
    trees: tuple[tuple[Node, ...], ...] = ()
    whole: bool = True
    """Of large trees, only the parts that differ are kept."""
    k: int | None = None
    reasons: tuple[Reason, ...] = ()
    remark: str = ""
    """The outcome of a search that found nothing to add to the message."""
    rests_on: frozenset[tuple[str, ...]] = frozenset()
    """The productions that the example, the trees and the reasons use, each as the keys of its head and its body."""

    @property
    def summary(self) -> str:
        return "".join(f"; {clause}" for clause in self.clauses)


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
    explanation: Explanation | None = None

    def explained(self, explanation: Explanation | None) -> "Finding":
        if explanation is None:
            return self
        return self._replace(message=self.bare_message + explanation.summary, explanation=explanation)

    @property
    def bare_message(self) -> str:
        """The message without its explanation."""
        return self.message.removesuffix(self.explanation.summary) if self.explanation else self.message


def wants_explanation(finding: Finding) -> bool:
    return finding.conflict is not None or finding.code == "left-recursion"


class Reusable(NamedTuple):
    """Findings that stay valid until an edit touches one of the symbols that were consulted for them."""

    findings: tuple[Finding, ...]
    consulted: set[int]


def still_valid(old: dict[int, Reusable] | None, touched: set[int] | None, heads: Iterable[int]) -> dict[int, Reusable]:
    """The entries of `heads` that an edit has left valid."""
    if old is None or touched is None:
        return {}
    return {head: old[head] for head in heads if head in old and old[head].consulted.isdisjoint(touched)}
