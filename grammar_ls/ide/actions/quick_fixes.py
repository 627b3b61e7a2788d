"""The small changes that answer one finding."""

from bisect import bisect_left, bisect_right

from grammar_ls import limits
from grammar_ls.checks.finding import Finding
from grammar_ls.document import Document
from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.create import create_rule, declare_token
from grammar_ls.ide.actions.ignore import ignore
from grammar_ls.ide.actions.remedies import remedies
from grammar_ls.ide.actions.remove import remove_duplicate, remove_unreachable
from grammar_ls.text.edits import Edit, Span

_FIXES = (remedies, create_rule, declare_token, remove_duplicate, remove_unreachable, ignore)
"""In the order of the menu."""


def quick_fixes(document: Document, span: Span) -> list[Action]:
    """The fixes for the findings that touch `span`, each with its edits."""
    findings = _touching(document, span)
    actions: dict[tuple[str, tuple[Edit, ...]], Action] = {}
    for fix in _FIXES:
        for finding in findings:
            for action in fix(document, finding):
                known = actions.get(key := (action.title, action.edits), action)
                actions[key] = known._replace(findings=(*known.findings, finding))
    return list(actions.values())


def _touching(document: Document, span: Span) -> list[Finding]:
    grammar, findings = document.grammar, document.findings

    def start(finding: Finding) -> int:
        return grammar.span(finding.place).start

    # Findings are in file order, and each lies within one block.
    block = grammar.block_at(max(span.start - 1, 0))
    first = bisect_left(findings, grammar.offset(block) if block else 0, key=start)
    nearby = findings[first : bisect_right(findings, span.end, key=start)]
    return [finding for finding in nearby if grammar.span(finding.place).end >= span.start][: limits.FIXED_FINDINGS]
