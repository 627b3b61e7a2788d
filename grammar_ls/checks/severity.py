"""The severity of a finding in a file for another tool. The notation decides, from the facts that are given here."""

from functools import cache, partial
from typing import NamedTuple

from grammar_ls import limits
from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.cfg import Kind
from grammar_ls.analysis.ll.conflicts import DUPLICATE, NULLABLE_AMBIGUITY, Conflict
from grammar_ls.analysis.ll.linear_approximate import DepthSets, work
from grammar_ls.analysis.sets.sets import Sets
from grammar_ls.checks.finding import Finding
from grammar_ls.checks.predicates import is_guarded, never_chosen, open_pairs, unconditional
from grammar_ls.grammar.rulings import Predicates, Ruling, Severity

_ORDER: tuple[Severity, ...] = ("hint", "information", "warning", "error")


class Severities:
    """Sets the severities of the findings of one analysis, and caches the work that they share."""

    def __init__(self, analysis: Analysis, strict: bool) -> None:
        self.sets, self.cfg, self.grammar, self.strict = analysis.sets, analysis.cfg, analysis.grammar, strict
        self.work = cache(partial(work, self.cfg))
        self.depth_sets = cache(partial(DepthSets, self.cfg))
        self.unconditional = cache(partial(unconditional, self.sets))
        self.is_guarded = cache(partial(is_guarded, self.sets))

    def apply(self, finding: Finding, usual: Severity) -> Finding:
        ruling = self._ruling(finding)
        if ruling is None or (self.strict and _ORDER.index(ruling.severity) <= _ORDER.index(usual)):
            return finding._replace(severity=usual)
        message = f"{finding.message}; {ruling.reason}" if ruling.reason else finding.message
        return finding._replace(severity=ruling.severity, message=message)

    def _ruling(self, finding: Finding) -> Ruling | None:
        notation = self.grammar.notation
        if finding.code == "undefined-symbol":
            return Ruling("error") if finding.refused else None
        options = notation.options(self.grammar, finding.place.block)
        if finding.symbol is None or options.get("parser") == "ll1":
            return None
        if finding.code == "left-recursion":
            return notation.on_left_recursion(_RecursionFacts(self, finding.symbol))
        if finding.code == "unproductive-rule":
            return notation.on_unproductive(finding.symbol in self.cfg.start)
        if finding.conflict and finding.code != DUPLICATE:
            return notation.on_conflict(_ConflictFacts(self, finding.conflict, options))
        return None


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

    def _sets(self, predicates: Predicates) -> Sets:
        return self.shared.unconditional() if predicates.hoisted else self.shared.sets

    def _pairs(self, predicates: Predicates) -> list[tuple[int, int]]:
        return open_pairs(self._sets(predicates), self.conflict, predicates)

    def is_open(self, predicates: Predicates) -> bool:
        return bool(self._pairs(predicates))

    def never_taken(self, predicates: Predicates) -> int | None:
        if self.nullable:
            return None
        return never_chosen(self.shared.sets, self._sets(predicates), self.conflict.symbol, self._pairs(predicates))

    def remains_with(self, k: int, predicates: Predicates) -> bool | None:
        if k * k * self.shared.work() > limits.DEPTH_SET_STEPS:
            return None
        head, pairs = self.conflict.symbol, self._pairs(predicates)
        productions, involved = self.shared.cfg.productions[head], {index for pair in pairs for index in pair}
        predict = {index: self.shared.depth_sets(k).predict(head, productions[index]) for index in involved}
        return any(all(map(int.__and__, predict[earlier], predict[later])) for earlier, later in pairs)
