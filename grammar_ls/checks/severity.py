"""The severity of a finding in a file for another tool. The notation decides, from the facts that are given here."""

from functools import cache, partial
from typing import NamedTuple

from grammar_ls import limits
from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.cfg import Kind
from grammar_ls.analysis.ll.conflicts import (
    DUPLICATE,
    FIRST_FIRST,
    FIRST_FOLLOW,
    LEFT_RECURSION,
    NULLABLE_AMBIGUITY,
    Conflict,
)
from grammar_ls.analysis.ll.linear_approximate import DepthSets, work
from grammar_ls.analysis.sets.sets import Sets
from grammar_ls.checks.finding import HELP, NOTE, Finding
from grammar_ls.checks.predicates import has_predicates, is_guarded, never_chosen, open_pairs, unconditional
from grammar_ls.grammar.rulings import SEVERITIES, Predicates, Ruling, Severity


class Severities:
    """Sets the severities of the findings of one analysis, and caches the work that they share."""

    def __init__(self, analysis: Analysis, strict: bool) -> None:
        self.sets, self.cfg, self.grammar, self.strict = analysis.sets, analysis.cfg, analysis.grammar, strict
        self._options = cache(partial(self.grammar.notation.options, self.grammar))
        self.has_predicates = cache(partial(has_predicates, self.cfg))
        self.work = cache(partial(work, self.cfg))
        self.depth_sets = cache(partial(DepthSets, self.cfg))
        self.unconditional = cache(partial(unconditional, self.sets))
        self.is_guarded = cache(partial(is_guarded, self.sets))

    def apply(self, finding: Finding, usual: Severity) -> Finding:
        """The finding with its severity. A conflict has it already, from `of_conflict`."""
        if finding.code in (FIRST_FIRST, FIRST_FOLLOW, NULLABLE_AMBIGUITY):
            return finding
        return with_ruling(finding._replace(severity=usual), self.of_finding(finding, usual))

    def of_finding(self, finding: Finding, usual: Severity) -> Ruling | None:
        notation, ruling = self.grammar.notation, None
        if finding.ruling or finding.refused:
            ruling = finding.ruling or Ruling("error")
        elif finding.symbol is None or self._options(finding.place.block).get("parser") == "ll1":
            return None
        elif finding.code == LEFT_RECURSION:
            ruling = notation.on_left_recursion(_RecursionFacts(self, finding.symbol))
        elif finding.code == "unproductive-rule":
            ruling = notation.on_unproductive(finding.symbol in self.cfg.start)
        return self._unless_strict(ruling, usual)

    def of_conflict(self, conflict: Conflict, usual: Severity) -> tuple[Ruling | None, bool]:
        """The ruling, and whether it follows from the text of the conflict's own rule and the options alone."""
        options = self._options(self.cfg.place(conflict.symbol, conflict.pair[1]).block)
        if conflict.kind == DUPLICATE or options.get("parser") == "ll1":
            return None, True
        facts = _ConflictFacts(self, conflict, options)
        return self._unless_strict(self.grammar.notation.on_conflict(facts), usual), facts.local

    def takes_direct_recursion(self) -> bool:
        ruling = self.grammar.notation.on_left_recursion(_DirectRecursion())
        return ruling is not None and ruling.severity == "hint"

    def _unless_strict(self, ruling: Ruling | None, usual: Severity) -> Ruling | None:
        return (
            None if ruling and self.strict and SEVERITIES.index(ruling.severity) >= SEVERITIES.index(usual) else ruling
        )


def with_ruling(finding: Finding, ruling: Ruling | None) -> Finding:
    """What the tool does about a finding stands before its next step. What the tool resolves needs no step."""
    if ruling is None:
        return finding
    body, has_help, advice = finding.message.partition(HELP)
    message = body + (ruling.reason and NOTE + ruling.reason) + (has_help + advice) * (ruling.severity != "hint")
    return finding._replace(severity=ruling.severity, message=message)


class _DirectRecursion:
    def is_direct(self) -> bool:
        return True

    def is_guarded(self) -> bool:
        return False


class _RecursionFacts(NamedTuple):
    shared: Severities
    rule: int

    def is_direct(self) -> bool:
        sets, rule = self.shared.sets, self.rule
        productions = sets.cfg.productions[rule]
        recursive = [own for own in productions if sets.recurs_at(rule, own) is not None]
        direct = all(own[0] == rule and not sets.first_of(own[1:])[1] for own in recursive)
        return direct and len(sets.cycles[rule]) == 1 and len(recursive) < len(productions)

    def is_guarded(self) -> bool:
        return self.shared.is_guarded(self.shared.sets.cycles[self.rule])


class _ConflictFacts:
    def __init__(self, shared: Severities, conflict: Conflict, options: dict[str, str]) -> None:
        self.shared, self.conflict, self.options = shared, conflict, options
        self.nullable = conflict.kind == NULLABLE_AMBIGUITY
        self.repeat = {Kind.OPTION: "?", Kind.LOOP: "*"}.get(shared.cfg.kind(conflict.symbol), "")
        self.local = True
        """No answer so far has needed the sets."""

    def _sets(self, predicates: Predicates) -> Sets:
        return self.shared.unconditional() if predicates.hoisted else self.shared.sets

    def _pairs(self, predicates: Predicates) -> list[tuple[int, int]]:
        self.local = False
        return open_pairs(self._sets(predicates), self.conflict, predicates)

    def is_open(self, predicates: Predicates) -> bool:
        plain = not (predicates.hoisted or self.shared.has_predicates(self.conflict.symbol))
        return plain or bool(self._pairs(predicates))

    def never_taken(self, predicates: Predicates) -> int | None:
        if self.nullable:
            return None
        return never_chosen(self.shared.sets, self._sets(predicates), self.conflict.symbol, self._pairs(predicates))

    def remains_with(self, k: int, predicates: Predicates) -> bool | None:
        self.local = False
        if k * k * self.shared.work() > limits.DEPTH_SET_STEPS:
            return None
        head, pairs = self.conflict.symbol, self._pairs(predicates)
        productions, involved = self.shared.cfg.productions[head], {index for pair in pairs for index in pair}
        predict = {index: self.shared.depth_sets(k).predict(head, productions[index]) for index in involved}
        return any(all(map(int.__and__, predict[earlier], predict[later])) for earlier, later in pairs)
