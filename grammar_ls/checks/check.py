"""Run every check on an analysis."""

from collections.abc import Mapping
from typing import Literal

from grammar_ls.checks.context import Context
from grammar_ls.checks.families import CODES, FAMILIES
from grammar_ls.checks.finding import Finding
from grammar_ls.checks.ignores import MARK, ignored_codes
from grammar_ls.checks.severity import Severities
from grammar_ls.grammar.rulings import Severity


def check(context: Context, overrides: Mapping[str, Severity | Literal["off"]]) -> list[Finding]:
    """The findings of the file itself that are not silenced, with their severities, in file order."""
    grammar = context.grammar
    has_ignores = MARK in grammar.text
    severities = Severities(context.analysis, context.strict)
    kept = []
    for finding in (finding for family in FAMILIES for finding in family.check(context)):
        severity = overrides.get(finding.code)
        if severity == "off" or not grammar.owns(finding.place.block):
            continue
        if not (has_ignores and finding.code in ignored_codes(grammar, finding.place)):
            finding = severities.apply(finding, CODES[finding.code].severity)
            kept.append(finding._replace(severity=severity) if severity else finding)
    return sorted(kept, key=lambda finding: (grammar.span(finding.place), finding.code, finding.message))
