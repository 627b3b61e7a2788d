"""Run every check on an analysis."""

from collections.abc import Iterable, Mapping
from typing import Literal

from grammar_ls.checks.context import Context
from grammar_ls.checks.families import CODES, FAMILIES
from grammar_ls.checks.finding import Finding
from grammar_ls.checks.ignores import MARK, ignored_codes
from grammar_ls.checks.phrases import with_short_first_line
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.rulings import Severity

Overrides = Mapping[str, Severity | Literal["off"]]


def check(context: Context, overrides: Overrides) -> list[Finding]:
    """The findings that need no search."""
    return reported(context, (finding for family in FAMILIES for finding in family.check(context)), overrides)


def reported(context: Context, findings: Iterable[Finding], overrides: Overrides) -> list[Finding]:
    """Those that are in the file itself and are not silenced, with their severities, in file order."""
    grammar, kept = context.grammar, []
    has_ignores, own = MARK in grammar.text, grammar.blocks.numbers
    for finding in findings:
        severity = overrides.get(finding.code)
        if severity == "off" or finding.place.block not in own:
            continue
        if has_ignores and finding.code in ignored_codes(grammar, finding.place):
            continue
        if not finding.conflict:
            finding = context.severities.apply(finding, CODES[finding.code].severity)
            finding = finding._replace(message=with_short_first_line(finding.message))
        kept.append(finding._replace(severity=severity) if severity else finding)
    return in_file_order(grammar, kept)


def in_file_order(grammar: Grammar, findings: Iterable[Finding]) -> list[Finding]:
    numbers = grammar.blocks.numbers
    return sorted(findings, key=lambda own: (numbers[own.place.block], own.place.start, own.place.end, own[:2]))
