"""What the actions are told about the place at which they are asked for."""

import sys
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from functools import cached_property

from grammar_ls import limits
from grammar_ls.budget import Budget
from grammar_ls.checks.finding import Finding
from grammar_ls.document import Document
from grammar_ls.grammar.model import Rule, Symbol, walk
from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.refusal import TooLarge
from grammar_ls.text.edits import Span


class Context:
    def __init__(self, document: Document, span: Span) -> None:
        self.document, self.grammar, self.analysis = document, document.grammar, document.analysis
        self.span = span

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
        """The key of that rule. Empty if there is none, or it cannot be read."""
        key = self.rule.name.key if self.rule else ""
        return "" if any(rule.broken for rule in self.grammar.rules.get(key, ())) else key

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

    @cached_property
    def draft(self) -> Draft:
        """The grammar as the rewrites see it. It is for their tests, and stays unchanged."""
        return Draft(self.document, Budget(sys.maxsize, TooLarge))

    @cached_property
    def findings(self) -> list[Finding]:
        """Those that touch the span, or else those on its lines, as editors offer fixes along the whole line."""
        return self._touching(self.span) or self._on_lines

    def findings_of(self, *codes: str) -> list[Finding]:
        return [finding for finding in self.findings if finding.code in codes]

    def rule_findings(self, codes: Iterable[str]) -> tuple[Finding, ...]:
        """The findings with these codes that the rule has on the lines of the span."""
        return tuple(own for own in self._on_lines if own.place.block is self.rule and own.code in codes)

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
        return [own for own in nearby if grammar.span(own.place).end >= span.start][: limits.FIXED_FINDINGS]
