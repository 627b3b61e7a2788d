"""Make the least change that gives the whole file a working parser, as `grammar-ls fix --settle` does."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.analysis.ll.conflicts import NOT_LL1
from grammar_ls.ide.actions.action import Action, Offer, Rank
from grammar_ls.ide.actions.changes import fixed
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.fix import syntax_obstacle
from grammar_ls.rewrites.settle import settle


def offers(context: Context) -> Iterator[Offer]:
    if context.grammar.native and context.key and context.troubled_rules and not syntax_obstacle(context.document):
        make = partial(fixed, settle, context.document)
        yield Offer("Settle every conflict in the file", make, context.rule_findings(NOT_LL1))


ACTION = Action("settle-file", "refactor.rewrite", Rank.WHOLE_FILE_DECISIONS, offers)
