"""Search for rewrites that make one rule LL(1)."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.analysis.decisions.patterns import DANGLING_ELSE
from grammar_ls.analysis.ll.conflicts import NOT_LL1
from grammar_ls.ide.actions.action import Action, Offer, Rank
from grammar_ls.ide.actions.changes import fixed
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.fix import fix


def offers(context: Context) -> Iterator[Offer]:
    if not (key := context.key) or context.is_operator_rule or context.pattern_findings(DANGLING_ELSE):
        return
    if context.draft.conflicts(key) or context.draft.is_left_recursive(key):
        # Where no other rule is in trouble, this is all that "the whole file" would do.
        alone = context.rule and context.troubled_rules == {context.rule.name.text}
        title = "Make LL(1): the whole file" if alone else f"Make {context.draft.name(key)} LL(1)"
        yield Offer(
            title, partial(fixed, fix, context.document, rule=key, steps=context.steps), context.rule_findings(NOT_LL1)
        )


ACTION = Action("make-rule-ll1", "refactor.rewrite", Rank.SEARCH, offers, needs_trial=True)
