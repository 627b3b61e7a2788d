"""Settle the conflicts of a rule with `%backtrack`. It also takes the place of a decision that loses sentences."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.analysis.decisions.patterns import DANGLING_ELSE, OPERATOR_RULE, UNBOUNDED_PREFIX
from grammar_ls.analysis.ll.conflicts import FIRST_FIRST, FIRST_FOLLOW, NULLABLE_AMBIGUITY
from grammar_ls.checks.families.lost_sentences import LOST_SENTENCE
from grammar_ls.document import Document
from grammar_ls.ide.actions.action import Action, Offer, Rank
from grammar_ls.ide.actions.changes import fixed
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.decisions import try_each_alternative
from grammar_ls.rewrites.directives import drop_idle_directives
from grammar_ls.rewrites.result import Fixed


def offers(context: Context) -> Iterator[Offer]:
    if not context.grammar.native:
        return
    cfg, named = context.analysis.cfg, context.pattern_findings(DANGLING_ELSE, OPERATOR_RULE)
    clashes = context.rule_findings([FIRST_FIRST, FIRST_FOLLOW, NULLABLE_AMBIGUITY]) if context.key else ()
    if findings := tuple(own for own in clashes if own not in named):
        make = partial(fixed, _tried, context.document, context.key)
        unbounded = context.pattern_findings(UNBOUNDED_PREFIX)
        yield Offer("Try each alternative here", make, findings, rank=Rank.PATTERN if unbounded else None)
    for finding in context.findings_of(LOST_SENTENCE):
        assert finding.symbol is not None
        key = cfg.keys[cfg.owner(finding.symbol)]
        title = f"Try each alternative in {context.draft.name(key)}"
        yield Offer(title, partial(fixed, _tried, context.document, key), (finding,), key)


def _tried(document: Document, key: str) -> Fixed:
    result = try_each_alternative(document, key)
    return result.then(document, drop_idle_directives(document, result.document))


ACTION = Action("try-each-alternative", "quickfix", Rank.LAST_RESORT, offers, needs_trial=True)
