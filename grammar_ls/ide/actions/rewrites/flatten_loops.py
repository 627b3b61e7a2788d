"""Flatten a loop in a loop, as in `{ { a } b? }`, where no parser can tell which of them goes round."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.analysis.ll.conflicts import FIRST_FOLLOW, NULLABLE_AMBIGUITY
from grammar_ls.ide.actions.action import Action, Offer, Rank
from grammar_ls.ide.actions.changes import rewritten
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.transforms.loops import can_flatten_loops, flatten_loops


def offers(context: Context) -> Iterator[Offer]:
    if (findings := context.rule_findings([FIRST_FOLLOW, NULLABLE_AMBIGUITY])) and (key := context.key):
        if not can_flatten_loops(context.draft, key):
            return
        make = partial(rewritten, context.document, partial(flatten_loops, key=key))
        yield Offer(f"Flatten the loops of {context.draft.name(key)}", make, findings)


ACTION = Action("flatten-loops", "refactor.rewrite", Rank.DECLARATION, offers, needs_trial=True)
