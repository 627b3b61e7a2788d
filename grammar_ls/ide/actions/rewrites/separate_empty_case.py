"""Leave a rule one way to match nothing, where it has several."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.analysis.ll.conflicts import NULLABLE_AMBIGUITY
from grammar_ls.ide.actions.action import Action, Offer, Rank
from grammar_ls.ide.actions.changes import rewritten
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.transforms.empty_case import can_separate_empty_case, separate_empty_case


def offers(context: Context) -> Iterator[Offer]:
    if context.key and can_separate_empty_case(context.draft, context.key):
        yield Offer(
            f"Separate the empty case of {context.draft.name(context.key)}",
            partial(rewritten, context.document, partial(separate_empty_case, key=context.key)),
            context.rule_findings([NULLABLE_AMBIGUITY]),
        )


ACTION = Action("separate-empty-case", "refactor.rewrite", Rank.REWRITE, offers, needs_trial=True)
