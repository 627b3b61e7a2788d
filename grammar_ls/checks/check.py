"""Run every check on an analysis."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.checks.conflicts import conflict_findings
from grammar_ls.checks.finding import Finding, Traced
from grammar_ls.checks.ignores import MARK, ignored_codes
from grammar_ls.checks.patterns import bad_patterns
from grammar_ls.checks.recursion import RecursionReporter
from grammar_ls.checks.severity import Severities
from grammar_ls.checks.undefined import Suspects, find_suspects, undefined_symbols
from grammar_ls.checks.useless import unproductive_rules, unreachable_rules
from grammar_ls.grammar.declarations import Sample
from grammar_ls.grammar.grammar import Grammar, Remark
from grammar_ls.grammar.model import Place, Rule
from grammar_ls.settings import Settings

if TYPE_CHECKING:
    from grammar_ls.checks.examples import Examples


class Checked(NamedTuple):
    """Every finding of the file itself, before settings and `ignore` comments, and what the next version can reuse."""

    findings: list[Finding]
    traced: dict[tuple[str, int], Traced]
    suspects: Suspects
    examples: "Examples | None"


def check(analysis: Analysis, previous: Checked | None = None) -> Checked:
    """`previous` must belong to the analysis that this one was updated from."""
    cfg, grammar = analysis.cfg, analysis.grammar
    traced = _choices(analysis, previous.traced if previous and analysis.touched is not None else {})
    suspects = find_suspects(cfg, previous.suspects if previous else None)
    patterns = list(bad_patterns(grammar))
    examples = None if patterns else _examples(analysis, previous.examples if previous else None)
    findings = [
        *_reading(grammar),
        *patterns,
        *(finding for entry in traced.values() for finding in entry.findings),
        *unproductive_rules(analysis),
        *unreachable_rules(analysis),
        *undefined_symbols(cfg, suspects),
        *(examples.findings if examples else ()),
    ]
    own = [finding for finding in findings if grammar.owns(finding.place.block)]
    return Checked(own, traced, suspects, examples)


def _examples(analysis: Analysis, previous: "Examples | None") -> "Examples | None":
    if not any(analysis.grammar.declared(Sample)):
        return None
    from grammar_ls.checks.examples import check_examples

    return check_examples(analysis, previous)


def _reading(grammar: Grammar) -> Iterator[Finding]:
    said = [
        Remark(problem.code, problem.message, Place(block, problem.start, problem.end))
        for block in grammar.faulty
        for problem in block.problems
    ]
    for code, message, place, remedies, _ in (*said, *grammar.remarks):
        rule = place.block.name.text if isinstance(place.block, Rule) else None
        yield Finding(code, message, place, rule, remedies=remedies)


def _choices(analysis: Analysis, known: dict[tuple[str, int], Traced]) -> dict[tuple[str, int], Traced]:
    sets, touched = analysis.sets, analysis.touched or set()
    recursion = RecursionReporter(sets)
    makers: dict[tuple[str, int], Callable[[], Traced]] = {
        ("recursion", rule): partial(recursion.findings, rule) for rule in sets.cycles if rule not in sets.cfg.helpers
    }
    for head, conflicts in analysis.conflicts.items():
        makers["conflicts", head] = partial(conflict_findings, sets, head, conflicts)
    return {
        key: old if (old := known.get(key)) and old.consulted.isdisjoint(touched) else make()
        for key, make in makers.items()
    }


def reported(analysis: Analysis, findings: list[Finding], settings: Settings) -> list[Finding]:
    """The findings that the user wants to see, with their severities, in file order."""
    grammar = analysis.grammar
    has_ignores = MARK in grammar.text
    kept = []
    with_severity = Severities(analysis, settings.strict)
    for finding in findings:
        severity = settings.severity.get(finding.code)
        if severity == "off" or (has_ignores and finding.code in ignored_codes(grammar, finding.place)):
            continue
        kept.append(with_severity(finding)._replace(severity=severity) if severity else with_severity(finding))
    return sorted(kept, key=lambda finding: (grammar.span(finding.place), finding.code, finding.message))
