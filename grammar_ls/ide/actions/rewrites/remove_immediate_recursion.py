"""Remove immediate left recursion: `E -> E + T | T` becomes `E -> T E'`."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.analysis.ll.conflicts import LEFT_RECURSION
from grammar_ls.ide.actions.action import Action, Offer, Rank
from grammar_ls.ide.actions.changes import rewritten
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.transforms.immediate_recursion import (
    can_remove_immediate_recursion,
    remove_immediate_recursion,
)


def offers(context: Context) -> Iterator[Offer]:
    if (key := context.key) and can_remove_immediate_recursion(context.draft, key) and not context.is_operator_rule:
        yield Offer(
            f"Remove immediate left recursion from {context.draft.name(key)}",
            partial(rewritten, context.document, partial(remove_immediate_recursion, key=key)),
            context.rule_findings([LEFT_RECURSION]),
            for_all="Remove immediate left recursion from every rule",
        )


ACTION = Action("remove-immediate-recursion", "refactor.rewrite", Rank.LARGER_REWRITE, offers, needs_trial=True)
