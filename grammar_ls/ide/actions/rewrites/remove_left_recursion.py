"""Remove left recursion that passes through other rules, through groups, or behind something that can be empty."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.analysis.ll.conflicts import LEFT_RECURSION
from grammar_ls.ide.actions.action import Action, Offer, Rank
from grammar_ls.ide.actions.changes import rewritten
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.transforms.indirect_recursion import can_remove_left_recursion, remove_left_recursion


def offers(context: Context) -> Iterator[Offer]:
    if (key := context.key) and can_remove_left_recursion(context.draft, key) and not context.is_operator_rule:
        yield Offer(
            f"Remove left recursion from {context.draft.name(key)}",
            partial(rewritten, context.document, partial(remove_left_recursion, pivot=key)),
            context.rule_findings([LEFT_RECURSION]),
        )


ACTION = Action("remove-left-recursion", "refactor.rewrite", Rank.REWRITE, offers, needs_trial=True)
