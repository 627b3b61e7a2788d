"""Extract the selected items or alternatives into a rule of their own."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.ide.actions.action import Action, Offer, Rank
from grammar_ls.ide.actions.changes import rewritten
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.transforms.extract import extract, selection_in


def offers(context: Context) -> Iterator[Offer]:
    rule, span = context.rule, context.span_in_rule
    if rule and context.key and span.start < span.end and (selection := selection_in(rule, span)):
        transform = partial(extract, rule=rule, selection=selection)
        yield Offer("Extract into a rule", partial(rewritten, context.document, transform, may_grow=True))


ACTION = Action("extract", "refactor.extract", Rank.REFACTORING, offers)
