"""Left-factor: `T -> a b | a c` becomes `T -> a T'`."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.analysis.ll.conflicts import FIRST_FIRST
from grammar_ls.ide.actions.action import Action, Offer, Rank
from grammar_ls.ide.actions.changes import rewritten
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.transforms.left_factor import can_left_factor, left_factor


def offers(context: Context) -> Iterator[Offer]:
    if not (key := context.key) or not can_left_factor(context.draft, key):
        return
    # The alternatives of a left-recursive rule begin alike too, but factoring them leaves the recursion.
    if context.rule_findings([FIRST_FIRST]) or not context.draft.is_left_recursive(key):
        yield Offer(
            f"Left-factor {context.draft.name(key)}",
            partial(rewritten, context.document, partial(left_factor, key=key)),
            context.rule_findings([FIRST_FIRST]),
            for_all="Left-factor every rule that needs it",
        )


ACTION = Action("left-factor", "refactor.rewrite", Rank.REWRITE, offers, needs_trial=True)
