"""What the actions are told about the place at which they are asked for."""

import sys
from bisect import bisect_left, bisect_right
from collections.abc import Container
from functools import cached_property

from grammar_ls import limits
from grammar_ls.analysis.ll.conflicts import DUPLICATE, FIRST_FIRST, FIRST_FOLLOW, NULLABLE_AMBIGUITY
from grammar_ls.budget import Budget
from grammar_ls.checks.finding import Finding
from grammar_ls.document import Document
from grammar_ls.grammar.model import Rule, Symbol, walk
from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.operators import ambiguous_operator_rule
from grammar_ls.rewrites.protections import Protections
from grammar_ls.rewrites.refusal import Refused, TooLarge
from grammar_ls.text.edits import Span

LEFT_RECURSION = "left-recursion"
NOT_LL1 = (LEFT_RECURSION, FIRST_FIRST, FIRST_FOLLOW, NULLABLE_AMBIGUITY, DUPLICATE)
"""The codes of the findings that keep a rule from being LL(1)."""


def is_serious(finding: Finding) -> bool:
    return finding.severity in ("error", "warning")


class Context:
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
        return self._touching(self.span) or self._on_lines

    @property
    def nearest_findings(self) -> list[Finding]:
        """Of those, the ones whose span is most like this one. A selection has all that it holds."""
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

    def rule_findings(self, codes: Container[str] | None = None) -> tuple[Finding, ...]:
        """The findings that the rule has on the lines of the span, or those with these codes."""
        found = (own for own in self._on_lines if own.place.block is self.rule)
        return tuple(own for own in found if codes is None or own.code in codes)

    def pattern_findings(self, *kinds: str) -> tuple[Finding, ...]:
        """Those of them that have one of these well-known shapes."""
        return tuple(own for own in self.rule_findings(NOT_LL1) if own.pattern and own.pattern.kind in kinds)

    @cached_property
    def _on_lines(self) -> list[Finding]:
        lines = self.grammar.lines
        first, last = map(lines.line_of, self.span)
        return self._touching(Span(lines.starts[first], lines.end(last)))

    def _touching(self, span: Span) -> list[Finding]:
        grammar, findings = self.grammar, self.document.findings

        def start(finding: Finding) -> int:
            return grammar.span(finding.place).start

        # Findings are in file order, and each lies within one block.
        block = grammar.block_at(max(span.start - 1, 0))
        first = bisect_left(findings, grammar.offset(block) if block else 0, key=start)
        nearby = findings[first : bisect_right(findings, span.end, key=start)]
        if self.searches:
            nearby += [own for own in self.document.lost_sentences if start(own) <= span.end]
        return [own for own in nearby if grammar.span(own.place).end >= span.start][: limits.FIXED_FINDINGS]
