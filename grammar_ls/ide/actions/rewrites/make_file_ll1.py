"""Search for rewrites that make the whole file LL(1), as `grammar-ls fix` does."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.ide.actions.action import Action, Offer, Rank
from grammar_ls.ide.actions.changes import NOT_LL1
from grammar_ls.ide.actions.context import Context
from grammar_ls.ide.actions.rewrites.make_rule_ll1 import made_ll1
from grammar_ls.rewrites.fix import syntax_obstacle


def offers(context: Context) -> Iterator[Offer]:
    analysis = context.analysis
    if context.key and (analysis.conflicts or analysis.sets.cycles) and not syntax_obstacle(context.document):
        make = partial(made_ll1, context.document, None)
        yield Offer("Make LL(1): the whole file", make, context.rule_findings(NOT_LL1))


ACTION = Action("make-file-ll1", "refactor.rewrite", Rank.WHOLE_FILE, offers)
