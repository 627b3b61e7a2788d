"""Name the rules that spell tokens letter by letter in a `%lexical` line, which hands them to the scanner."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.analysis.token_rules import token_rules
from grammar_ls.checks.wording.advice import CHARACTER_LEVEL
from grammar_ls.ide.actions.action import Action, Offer, Rank
from grammar_ls.ide.actions.changes import fixed
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.decisions import mark_lexical
from grammar_ls.text.prose import listed


def offers(context: Context) -> Iterator[Offer]:
    findings, cfg = context.pattern_findings(CHARACTER_LEVEL), context.analysis.cfg
    # Even without a conflict, such a rule lets spaces into a name.
    on_name = context.grammar.native and context.key and context.rule and context.symbol is context.rule.name
    rules = token_rules(context.analysis).tokens if findings or on_name else []
    if rules and (findings or cfg.numbers[context.key] in rules):
        names = listed([context.draft.name(cfg.keys[rule]) for rule in rules])
        yield Offer(f"Mark {names} as `%lexical`", partial(fixed, mark_lexical, context.document), findings)


ACTION = Action("mark-lexical", "quickfix", Rank.TOKEN, offers, needs_trial=True)
