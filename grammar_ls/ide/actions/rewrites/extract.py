"""Extract the selected items or alternatives into a rule of their own, and go on to rename it."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.document import Document
from grammar_ls.grammar.model import Rule
from grammar_ls.ide.actions.action import Action, Change, Offer, Rank
from grammar_ls.ide.actions.changes import rewritten
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.transforms.extract import Selection, extract, selection_in


def offers(context: Context) -> Iterator[Offer]:
    rule, span = context.rule, context.span_in_rule
    if rule and context.key and span.start < span.end and (selection := selection_in(rule, span)):
        yield Offer("Extract into a rule", partial(_extracted, context.document, rule, selection))


def _extracted(document: Document, rule: Rule, selection: Selection) -> Change:
    change = rewritten(document, partial(extract, rule=rule, selection=selection), may_grow=True)
    assert change.document
    new = change.document.grammar
    added = (own for own in new.definitions if own.name.key not in document.grammar.written_rules)
    return change._replace(rename_at=next((new.offset(own) + own.name.start for own in added), None))


ACTION = Action("extract", "refactor.extract", Rank.REFACTORING, offers)
