"""Search for rewrites that make one rule LL(1)."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.document import Document
from grammar_ls.ide.actions.action import Action, Change, Offer, Rank
from grammar_ls.ide.actions.changes import NOT_LL1
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.fix import mend
from grammar_ls.rewrites.refusal import Refused


def offers(context: Context) -> Iterator[Offer]:
    if context.rule and not context.key:
        yield Offer(f"Make {context.draft.name(context.rule.name.key)} LL(1)", partial(_unreadable, context))
    elif (key := context.key) and (context.draft.conflicts(key) or context.draft.is_left_recursive(key)):
        title = f"Make {context.draft.name(key)} LL(1)"
        yield Offer(title, partial(made_ll1, context.document, key), context.rule_findings(NOT_LL1))


def _unreadable(context: Context) -> Change:
    assert context.rule
    raise Refused(f"{context.draft.name(context.rule.name.key)} cannot be read")


def made_ll1(document: Document, key: str | None) -> Change:
    written, _, notes = mend(document, key)
    if not written.edits:
        raise Refused(notes[0] if notes else "no rewrite was found that leaves less left recursion or fewer conflicts")
    return Change(written.edits, document=written.document)


ACTION = Action("make-rule-ll1", "refactor.rewrite", Rank.SEARCH, offers, uncertain=True)
