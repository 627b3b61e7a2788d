"""What the actions are told about the place at which they are asked for."""

import re
import sys
from bisect import bisect_left, bisect_right
from collections.abc import Container
from functools import cached_property

from grammar_ls import limits
from grammar_ls.analysis.decisions.patterns import Pattern
from grammar_ls.analysis.ll.conflicts import NOT_LL1
from grammar_ls.budget import Budget
from grammar_ls.checks.families.conflicts import with_pattern
from grammar_ls.checks.finding import Finding
from grammar_ls.checks.ignores import MARK
from grammar_ls.document import Document
from grammar_ls.grammar.model import Rule, Symbol, walk
from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.operators import ambiguous_operator_rule
from grammar_ls.rewrites.protections import Protections
from grammar_ls.rewrites.refusal import Refused, TooLarge
from grammar_ls.text.edits import Span


def is_serious(finding: Finding) -> bool:
    return finding.severity in ("error", "warning")


class Context:
    """The rule, the symbol and the findings at a span. Each is worked out when an action first asks for it."""

    def __init__(self, document: Document, span: Span, searches: bool = False, steps: int | None = None) -> None:
        self.document, self.grammar, self.analysis = document, document.grammar, document.analysis
        self.span = span
        self.searches = searches
        """There is time for the findings that need a search."""
        self.steps = steps
        """What a search may spend, if less than usual."""

    @cached_property
    def rule(self) -> Rule | None:
        """The definition on whose lines the span starts."""
        grammar, lines = self.grammar, self.grammar.lines
        line = lines.line_of(self.span.start)
        indented = lines.starts[line] + len(text := lines.line(line)) - len(text.lstrip())
        at = max(self.span.start, indented) if text.strip() else self.span.start
        for rule in (grammar.block_at(at), grammar.block_at(at - 1)):
            if isinstance(rule, Rule):
                first, last = (lines.line_of(grammar.offset(rule) + edge) for edge in (rule.start, rule.end))
                if first <= line <= last:
                    return rule
        return None

    @cached_property
    def key(self) -> str:
        """The key of that rule. Empty if there is none, or it cannot be read, or it belongs to the scanner."""
        definitions = self.grammar.rules.get(self.rule.name.key, ()) if self.rule else ()
        return definitions[0].name.key if definitions and not any(rule.broken for rule in definitions) else ""

    @cached_property
    def doubt(self) -> str:
        """Why no rewrite may touch that rule until its reading is settled. Nothing if any may."""
        try:
            if self.grammar.doubt_about(self.key):
                Protections(self.document).check_reading(self.key)
        except Refused as refusal:
            return str(refusal)
        return ""

    @cached_property
    def is_operator_rule(self) -> bool:
        """Whether that rule is ambiguous like `E -> E + E`, which the usual rewrites only make harder to mend."""
        return bool(self.key and ambiguous_operator_rule(self.draft, self.key))

    @cached_property
    def span_in_rule(self) -> Span:
        offset = self.grammar.offset(self.rule) if self.rule else 0
        return Span(self.span.start - offset, self.span.end - offset)

    @cached_property
    def symbol(self) -> Symbol | None:
        """The name in that rule that holds the span."""
        if not self.rule:
            return None
        start, end = self.span_in_rule
        symbols = (self.rule.name, *(item for item in walk(self.rule.alternatives) if isinstance(item, Symbol)))
        return next((symbol for symbol in reversed(symbols) if symbol.start <= start and end <= symbol.end), None)

    @property
    def on_start_rule(self) -> bool:
        """Whether the cursor is on the name that heads a start rule."""
        cfg = self.analysis.cfg
        return bool(self.rule and cfg.numbers.get(self.key) in cfg.start and self.symbol is self.rule.name)

    @cached_property
    def draft(self) -> Draft:
        """The grammar as the rewrites see it. It is for their tests, and stays unchanged."""
        return Draft(self.document, Budget(sys.maxsize, TooLarge))

    @cached_property
    def findings(self) -> list[Finding]:
        """Those that touch the span, or else those on its lines, as editors offer fixes along the whole line."""
        start, end = self.span
        spans = ((own, self.grammar.span(own.place)) for own in self._near)
        touching = [own for own, at in spans if at.start <= end and start <= at.end]
        return touching[: limits.FIXED_FINDINGS] or self._on_lines

    @property
    def nearest_findings(self) -> list[Finding]:
        """Of `findings`, those whose span is closest to this one, and all that a selection holds."""
        start, end = self.span
        spans = [self.grammar.span(finding.place) for finding in self.findings]
        best = min(spans, key=lambda at: abs(at.start - start) + abs(at.end - end), default=None)
        pairs = zip(self.findings, spans, strict=True)
        return [own for own, at in pairs if at == best or (best != self.span and start <= at.start and at.end <= end)]

    @cached_property
    def troubled_rules(self) -> set[str | None]:
        """The names of the rules for which left recursion or a conflict is an error or a warning.

        There are none while the cursor is on a finding of another kind, which is then the thing to mend.
        """
        if any(map(is_serious, self.findings)) and not self.findings_of(*NOT_LL1):
            return set()
        return {own.rule for own in self.document.findings if own.code in NOT_LL1 and is_serious(own)}

    def findings_of(self, *codes: str) -> list[Finding]:
        return [finding for finding in self.findings if finding.code in codes]

    def rule_findings(self, codes: Container[str]) -> tuple[Finding, ...]:
        """The findings with these codes that the rule has on the lines of the span."""
        return tuple(own for own in self._on_lines if own.place.block is self.rule and own.code in codes)

    def pattern_findings(self, *kinds: str) -> tuple[Finding, ...]:
        """Its conflicts and left recursions on those lines that have one of these well-known shapes."""
        return tuple(own for own, pattern in self._patterns if pattern and pattern.kind in kinds)

    def pattern_of(self, finding: Finding) -> Pattern:
        """The shape of a finding that `pattern_findings` gave."""
        return next(pattern for own, pattern in self._patterns if own is finding and pattern)

    @cached_property
    def _patterns(self) -> list[tuple[Finding, Pattern | None]]:
        """In a grammar with very many conflicts, findings lack their pattern. Hints are not worth the search."""
        found = self.rule_findings(NOT_LL1)
        return [(own, (with_pattern(self.analysis, own) if is_serious(own) else own).pattern) for own in found]

    @cached_property
    def _on_lines(self) -> list[Finding]:
        """On a crowded line, those at the cursor are kept."""
        if len(self._near) <= limits.FIXED_FINDINGS:
            return self._near
        first = bisect_left(self._near, self.span.start, key=lambda own: self.grammar.span(own.place).end)
        return self._near[min(first, len(self._near) - limits.FIXED_FINDINGS) :][: limits.FIXED_FINDINGS]

    @cached_property
    def _near(self) -> list[Finding]:
        """Every finding that touches the lines of the span."""
        grammar, lines, findings = self.grammar, self.grammar.lines, self.document.findings
        start, end = lines.starts[lines.line_of(self.span.start)], lines.end(lines.line_of(self.span.end))

        def start_of(finding: Finding) -> int:
            return grammar.span(finding.place).start

        # Findings are in file order, and each lies within one block.
        block = grammar.block_at(max(start - 1, 0))
        first = bisect_left(findings, grammar.offset(block) if block else 0, key=start_of)
        nearby = findings[first : bisect_right(findings, end, first, key=start_of)]
        # A lost sentence is marked on a directive or a comment, so the search is left out on a plain line of a rule.
        if self.searches and re.search(f"%|{MARK}", grammar.text[start:end]):
            nearby += [own for own in self.document.lost_sentences if start_of(own) <= end]
        return [own for own in nearby if grammar.span(own.place).end >= start]
