"""Settle a FIRST/FOLLOW conflict with `%greedy`, where that loses no sentence that a search can find."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.analysis.decisions.patterns import DANGLING_ELSE, OPERATOR_RULE
from grammar_ls.analysis.ll.conflicts import FIRST_FOLLOW
from grammar_ls.checks.phrases import token_list
from grammar_ls.ide.actions.action import Action, Offer, Rank
from grammar_ls.ide.actions.changes import fixed
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.decisions import go_on


def offers(context: Context) -> Iterator[Offer]:
    cfg = context.analysis.cfg
    for finding in context.rule_findings([FIRST_FOLLOW]) if context.grammar.native else ():
        if finding.conflict and finding not in context.pattern_findings(DANGLING_ELSE, OPERATOR_RULE):
            keys = [cfg.keys[token] for token in cfg.members(finding.conflict.tokens)]
            title = f"Always go on at {token_list(cfg, finding.conflict.tokens)}"
            yield Offer(title, partial(fixed, go_on, context.document, keys), (finding,), " ".join(keys))


ACTION = Action("go-on", "quickfix", Rank.GREEDY, offers, needs_trial=True)
