"""Settle one rule by whatever serves, where none of the named fixes helps. It may take several changes at once."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.analysis.ll.conflicts import NOT_LL1
from grammar_ls.ide.actions.action import Action, Offer, Rank
from grammar_ls.ide.actions.changes import fixed
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.settle import settle


def offers(context: Context) -> Iterator[Offer]:
    if context.grammar.native and (key := context.key) and (findings := context.rule_findings(NOT_LL1)):
        make = partial(fixed, settle, context.document, rule=key, steps=context.steps)
        yield Offer(f"Settle the conflicts of {context.draft.name(key)}", make, findings)


ACTION = Action("settle-rule", "quickfix", Rank.FALLBACK, offers, needs_trial=True)
