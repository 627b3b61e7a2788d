"""Silence a finding with a comment above its rule."""

import re
from collections.abc import Iterator
from functools import partial

from grammar_ls.checks.ignores import MARK
from grammar_ls.grammar.comments import leading_comments
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Place, Rule
from grammar_ls.ide.actions.action import Action, Change, Offer, Rank
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.printing.insertion import comment
from grammar_ls.text.edits import Edit
from grammar_ls.text.lines import newline_of

_NEVER_IGNORED = ("syntax-error", "limit-exceeded")
"""Silencing these would hide that a part of the file is not analysed."""


def offers(context: Context) -> Iterator[Offer]:
    grammar = context.grammar
    for finding in context.nearest_findings if grammar.supported else ():
        if finding.code in _NEVER_IGNORED:
            continue
        where, place = "on this line", finding.place
        if isinstance(rule := place.block, Rule):
            where, place = f"in {rule.name.text}", grammar.extent(rule)
        subject = f"{finding.code} {grammar.lines.line_of(grammar.span(place).start)} {where}"
        yield Offer(
            f"Ignore {finding.code} {where}", partial(_ignored, grammar, place, finding.code), (finding,), subject
        )


def _ignored(grammar: Grammar, place: Place, code: str) -> Change:
    return Change((_extended(grammar, place, code) or _added(grammar, place, code),))


def _extended(grammar: Grammar, place: Place, code: str) -> Edit | None:
    for text in reversed(leading_comments(grammar, place)):
        if codes := re.search(rf"{MARK}\s*ignore\[([^\]]*?)[\s,]*(?=\])", text):
            at = grammar.text.rindex(text, 0, grammar.span(place).start) + codes.end(1)
            return Edit(at, at, f", {code}" if codes[1] else code)
    return None


def _added(grammar: Grammar, place: Place, code: str) -> Edit:
    lines, start, newline = grammar.lines, grammar.span(place).start, newline_of(grammar.text)
    line_start = lines.starts[lines.line_of(start)] or int(grammar.text.startswith("\ufeff"))
    before = grammar.text[line_start:start]
    indent = before[: len(before) - len(before.lstrip())]
    line = indent + comment(grammar, f"{MARK} ignore[{code}]") + newline
    if isinstance(place.block, Rule) and before.strip():
        # The line may begin inside a comment or an action, so the rule gets one of its own.
        return Edit(line_start + len(before.rstrip()), start, newline + line + indent)
    return Edit(line_start, line_start, line)


ACTION = Action("ignore", "quickfix", Rank.IGNORE, offers)
