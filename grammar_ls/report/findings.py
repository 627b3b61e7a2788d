"""The findings as the report shows them, with their examples."""

from typing import NamedTuple

from grammar_ls import limits
from grammar_ls.checks.explain.explanations import explanations
from grammar_ls.checks.finding import Explanation, Finding
from grammar_ls.document import Document
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Place
from grammar_ls.grammar.rulings import SEVERITIES

_MOST_FINDINGS = 200
_MARGIN = 60
"""Characters of the source line on each side of a finding."""


class FindingCard(NamedTuple):
    finding: Finding
    explanation: Explanation
    where: str
    excerpt: tuple[str, str, str]
    """Its line: before, at and after its place."""
    related: list[tuple[str, str, Place]]


def every_finding(document: Document) -> list[Finding]:
    return [*document.findings, *document.lost_sentences]


def finding_cards(document: Document) -> list[FindingCard]:
    """A card for each finding. Errors come first, since the list may be cut."""
    grammar = document.grammar
    findings = sorted(every_finding(document), key=lambda finding: SEVERITIES.index(finding.severity))[:_MOST_FINDINGS]
    explained = explanations(document.analysis, findings, limits.EDITOR_EXPLAIN_STEPS)
    return [
        FindingCard(
            finding.explained(explanation),
            explanation or Explanation(),
            _where(grammar, finding.place),
            _excerpt(grammar, finding.place),
            [(_where(grammar, place), message, place) for message, place in finding.related],
        )
        for finding, explanation in zip(findings, explained, strict=True)
    ]


def _where(grammar: Grammar, place: Place) -> str:
    file = grammar.file_of(place.block)
    line = f"line {grammar.line_number(place)}"
    return line if file is grammar or not file.path else f"{file.path.name}, {line}"


def _excerpt(grammar: Grammar, place: Place) -> tuple[str, str, str]:
    start, end = grammar.span(place)
    number, column = grammar.lines.position(start)
    line, last = grammar.lines.line(number), column + min(end - start, 2 * _MARGIN)
    before = ("…" if column > _MARGIN else "") + line[max(column - _MARGIN, 0) : column]
    return before.lstrip(), line[column:last], line[last : last + _MARGIN] + ("…" if line[last + _MARGIN :] else "")
