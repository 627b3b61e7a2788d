"""Mend a bracket that closes nothing: quote it if its partner is a terminal of the rule, and else remove it."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.grammar.model import Rule
from grammar_ls.ide.actions.action import Action, Change, Offer, Rank
from grammar_ls.ide.actions.context import Context
from grammar_ls.text.edits import Edit

_OPENING = {")": "(", "]": "[", "}": "{"}


def offers(context: Context) -> Iterator[Offer]:
    for finding in context.findings_of("syntax-error"):
        rule, start, end = finding.place
        before, sign = rule.text[:start], rule.text[start:end]
        if not isinstance(rule, Rule) or sign not in _OPENING:
            continue
        at = context.grammar.span(finding.place)
        unclosed = (q for q in "\"'" if before.count(q + _OPENING[sign] + q) > rule.text.count(q + sign + q))
        if quote := next(unclosed, ""):
            title, edit = f"Write {quote}{sign}{quote} as a terminal", Edit(*at, quote + sign + quote)
        else:
            doubled = before.endswith(" ") and rule.text[end : end + 1].isspace()
            title, edit = f"Remove the stray `{sign}`", Edit(at.start - doubled, at.end, "")
        yield Offer(title, partial(Change, (edit,)), (finding,), str(at.start))


ACTION = Action("stray-bracket", "quickfix", Rank.DECLARATION, offers, needs_trial=True)
