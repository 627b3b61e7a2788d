"""Factor a common prefix that shows only when the rules on the left are expanded."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.analysis.ll.conflicts import FIRST_FIRST
from grammar_ls.ide.actions.action import Action, Offer, Rank
from grammar_ls.ide.actions.changes import rewritten
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.transforms.hidden_prefix import can_factor_hidden_prefix, factor_hidden_prefix


def offers(context: Context) -> Iterator[Offer]:
    if (key := context.key) and can_factor_hidden_prefix(context.draft, key):
        yield Offer(
            f"Factor the hidden prefix in {context.draft.name(key)}",
            partial(rewritten, context.document, partial(factor_hidden_prefix, key=key)),
            context.rule_findings([FIRST_FIRST]),
        )


ACTION = Action("factor-hidden-prefix", "refactor.rewrite", Rank.LARGER_REWRITE, offers, needs_trial=True)
