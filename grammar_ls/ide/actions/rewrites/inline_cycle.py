"""Make mutual left recursion direct, for a tool such as ANTLR 4 that takes only that."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.analysis.ll.conflicts import LEFT_RECURSION
from grammar_ls.ide.actions.action import Action, Offer, Rank
from grammar_ls.ide.actions.changes import rewritten
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.transforms.indirect_recursion import can_inline_cycle, inline_cycle


def offers(context: Context) -> Iterator[Offer]:
    if (findings := context.rule_findings([LEFT_RECURSION])) and (key := context.key):
        if not can_inline_cycle(context.draft, key):
            return
        make = partial(rewritten, context.document, partial(inline_cycle, key=key), may_grow=True)
        yield Offer(f"Make the left recursion of {context.draft.name(key)} direct", make, findings)


ACTION = Action("inline-cycle", "refactor.rewrite", Rank.DECLARATION, offers, needs_trial=True)
