"""The findings that the editor shows: as many as may be published, each with the explanation that still holds."""

from collections import Counter
from collections.abc import Iterable
from functools import cache

from grammar_ls import limits
from grammar_ls.checks.finding import Explanation, Finding, wants_explanation
from grammar_ls.checks.phrases import counted
from grammar_ls.document import Document

SEVERITIES = {"error": 1, "warning": 2, "information": 3, "hint": 4}

Key = tuple[str, int]
"""Names a finding in both processes and in later versions: its message, and how many before it have the same."""


def capped(findings: list[Finding]) -> list[Finding]:
    """As many as may be published, the gravest first in line, and a last one that counts the rest."""
    most = limits.PUBLISHED_DIAGNOSTICS
    if len(findings) <= most:
        return findings
    ranked = sorted(range(len(findings)), key=lambda index: SEVERITIES[findings[index].severity])
    first_left = findings[ranked[most]]
    message = f"{counted(len(findings) - most, 'more finding')} not shown; `grammar-ls check` lists them all"
    rest = Finding("limit-exceeded", message, first_left.place, severity=first_left.severity)
    return [*(findings[index] for index in sorted(ranked[:most])), rest]


def explainable(findings: Iterable[Finding]) -> dict[Key, int]:
    """The index of each finding that can have an explanation."""
    seen: Counter[str] = Counter()
    indices = {}
    for index, finding in enumerate(findings):
        if wants_explanation(finding):
            indices[finding.message, seen[finding.message]] = index
            seen[finding.message] += 1
    return indices


def shown(document: Document, explanations: dict[Key, Explanation]) -> list[Finding]:
    """The explanations may be of an earlier version. One holds while the productions that it uses are there."""
    cfg = document.analysis.cfg

    @cache
    def exists(production: tuple[str, ...]) -> bool:
        head, *body = map(cfg.numbers.get, production)
        return head is not None and tuple(body) in cfg.productions[head]

    findings = capped(document.findings).copy()
    for key, index in explainable(findings).items() if explanations else ():
        if (explanation := explanations.get(key)) and all(map(exists, explanation.rests_on)):
            findings[index] = findings[index].explained(explanation)
    return findings
