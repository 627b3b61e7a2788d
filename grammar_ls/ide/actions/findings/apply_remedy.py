"""Apply a change that a finding itself proposes, such as a suggested name or one reading of a doubtful text."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.analysis.ll.conflicts import NOT_LL1
from grammar_ls.grammar.grammar import Grammar, Remedy
from grammar_ls.ide.actions.action import Action, Change, Offer, Rank
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.printing.insertion import directive_edit
from grammar_ls.text.edits import Edit


def offers(context: Context) -> Iterator[Offer]:
    grammar = context.grammar
    for finding in context.findings:
        # A conflict in a rule whose reading is in doubt is mended by settling the doubt first.
        doubt = grammar.doubt_about(context.key) if finding in context.rule_findings(NOT_LL1) else None
        for remedy in doubt.remedies if doubt else finding.remedies:
            # A file has one start and one notation, so a directive is not added for each finding.
            repeatable = len(finding.remedies) == 1 and not (doubt or remedy.directive)
            for_all = "Make every suggested change like it" if repeatable else ""
            yield Offer(remedy.title, partial(_applied, grammar, remedy), (finding,), remedy.title, for_all)


def _applied(grammar: Grammar, remedy: Remedy) -> Change:
    added = [directive_edit(grammar, remedy.directive)] if remedy.directive else []
    return Change((*added, *(Edit(*grammar.span(place), text) for place, text in remedy.replacements)))


ACTION = Action("apply-remedy", "quickfix", Rank.CAUSE, offers)
