"""Search for rewrites that make the whole file LL(1), as `grammar-ls fix` does."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.analysis.decisions.patterns import DANGLING_ELSE
from grammar_ls.analysis.ll.conflicts import NOT_LL1
from grammar_ls.ide.actions.action import Action, Offer, Rank
from grammar_ls.ide.actions.changes import fixed
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.fix import fix, syntax_obstacle


def offers(context: Context) -> Iterator[Offer]:
    if context.is_operator_rule or context.pattern_findings(DANGLING_ELSE):
        return
    if context.rule and context.troubled_rules - {context.rule.name.text} and not syntax_obstacle(context.document):
        make = partial(fixed, fix, context.document)
        yield Offer("Make LL(1): the whole file", make, context.rule_findings(NOT_LL1))


ACTION = Action("make-file-ll1", "refactor.rewrite", Rank.WHOLE_FILE, offers)
