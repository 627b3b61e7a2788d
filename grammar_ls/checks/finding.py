"""What a check reports."""

from typing import NamedTuple

from grammar_ls.analysis.decisions.patterns import Pattern
from grammar_ls.analysis.ll.conflicts import LEFT_RECURSION, Conflict
from grammar_ls.grammar.grammar import Remedy
from grammar_ls.grammar.model import Place
from grammar_ls.grammar.rulings import Ruling, Severity

HELP = "\nhelp: "
"""Begins the last line of a message, which gives the next step."""
NOTE = "\nnote: "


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
    """What the searches found out about a finding."""

    example_line: str = ""
    conclusion: str = ""
    """The line that shows the ambiguity, or gives the lookahead that is enough."""
    advice: str = ""
    """A next step that takes the place of the finding's own."""
    headline: str = ""
    """A first line that names the conflict's pattern, if the finding's own does not yet."""
    example: Example | None = None
    ambiguous: tuple[str, ...] | None = None
    """A sentence that has two trees."""
    trees: tuple[tuple[Node, ...], ...] = ()
    whole: bool = True
    """Of large trees, only the parts that differ are kept."""
    k: int | None = None
    reasons: tuple[Reason, ...] = ()
    related: tuple[Related, ...] = ()
    """The places along those reasons."""
    remark: str = ""
    """What the searches ruled out or did not find. It is shown only on request."""
    rests_on: frozenset[tuple[str, ...]] = frozenset()
    """The productions that the example, the trees and the reasons use, each as the keys of its head and its body."""

    @property
    def clauses(self) -> list[str]:
        """The lines that the message gains."""
        return [line for text in (self.example_line, self.conclusion) for line in text.split("\n") if line]


class Finding(NamedTuple):
    """One diagnostic. Its text names symbols as the user spells them, in backticks."""

    code: str
    message: str
    """One short sentence, and then any example, notes and next step, each on a line of its own."""
    place: Place
    rule: str | None = None
    tokens: tuple[str, ...] = ()
    """A conflict gets these with its explanation, since there may be a thousand."""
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
    pattern: Pattern | None = None
    ruling: Ruling | None = None
    """Takes the place of what the notation would say about this code."""

    @property
    def headline(self) -> str:
        return self.message.partition("\n")[0]

    def with_conflict(self, conflict: Conflict) -> "Finding":
        """As `_replace`, which is several times slower, and is called for hundreds of findings at one key."""
        return tuple.__new__(Finding, (*self[:_CONFLICT], conflict, *self[_CONFLICT + 1 :]))

    def explained(self, explanation: Explanation | None) -> "Finding":
        """This finding, which has no explanation yet, with the lines and places that `explanation` adds."""
        if explanation is None:
            return self
        body, has_help, advice = self.message.partition(HELP)
        headline, _, notes = body.partition("\n")
        message = "\n".join(filter(None, [explanation.headline or headline, *explanation.clauses, notes]))
        message += has_help and HELP + (explanation.advice or advice)
        return self._replace(message=message, related=self.related + explanation.related, explanation=explanation)


_CONFLICT = Finding._fields.index("conflict")


def wants_explanation(finding: Finding) -> bool:
    return finding.conflict is not None or finding.code == LEFT_RECURSION
