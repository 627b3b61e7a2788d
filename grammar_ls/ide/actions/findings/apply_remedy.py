"""Apply a change that a finding itself proposes, such as a suggested name or one reading of a doubtful text."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.grammar.grammar import Grammar, Remedy
from grammar_ls.ide.actions.action import Action, Change, Offer, Rank
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.printing.insertion import directive_edit
from grammar_ls.text.edits import Edit


def offers(context: Context) -> Iterator[Offer]:
    for finding in context.findings:
        for remedy in finding.remedies:
            yield Offer(remedy.title, partial(_applied, context.grammar, remedy), (finding,), remedy.title)


def _applied(grammar: Grammar, remedy: Remedy) -> Change:
    added = [directive_edit(grammar, remedy.directive)] if remedy.directive else []
    return Change((*added, *(Edit(*grammar.span(place), text) for place, text in remedy.replacements)))


ACTION = Action("apply-remedy", "quickfix", Rank.CAUSE, offers)
