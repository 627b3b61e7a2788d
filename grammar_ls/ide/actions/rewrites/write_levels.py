"""Rewrite an operator rule as the textbook does, with one rule for each level of precedence."""

from collections.abc import Iterator
from functools import partial

from grammar_ls import limits
from grammar_ls.analysis.decisions.patterns import OPERATOR_RULE
from grammar_ls.budget import Budget
from grammar_ls.document import Document
from grammar_ls.ide.actions.action import Action, Offer, Rank
from grammar_ls.ide.actions.changes import fixed
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.directives import drop_idle_directives
from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.fix import written
from grammar_ls.rewrites.refusal import TooLarge
from grammar_ls.rewrites.result import Fixed
from grammar_ls.rewrites.transforms.levels import can_write_levels, write_levels


def offers(context: Context) -> Iterator[Offer]:
    findings = context.pattern_findings(OPERATOR_RULE)
    key = context.analysis.cfg.keys[context.pattern_of(findings[0]).rule] if findings else context.key
    if key and can_write_levels(context.draft, key):
        make = partial(fixed, _with_levels, context.document, key)
        yield Offer("Write one rule for each level", make, findings)


def _with_levels(document: Document, key: str) -> Fixed:
    draft = Draft(document, Budget(limits.REWRITE_STEPS, TooLarge))
    write_levels(draft, key)
    draft.finish()
    result = written(draft)
    return result.then(document, drop_idle_directives(document, result.document))


ACTION = Action("write-levels", "refactor.rewrite", Rank.REWRITE, offers, needs_trial=True)
