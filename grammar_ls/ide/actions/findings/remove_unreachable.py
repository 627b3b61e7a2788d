"""Remove an unreachable rule, with the unreachable rules that depend on it either way."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.checks.phrases import counted
from grammar_ls.document import Document
from grammar_ls.grammar.declarations import Sample, Start, Use
from grammar_ls.grammar.model import Rule
from grammar_ls.ide.actions.action import Action, Change, Offer, Rank
from grammar_ls.ide.actions.changes import removal
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.printing.removal import remove_rules

_MOST_RULES = 200
"""The most rules that one fix removes."""


def offers(context: Context) -> Iterator[Offer]:
    grammar, cfg = context.grammar, context.analysis.cfg
    for finding in context.findings_of("unreachable-rule"):
        assert finding.symbol is not None
        symbols = _with_dependents(context.analysis, finding.symbol)
        rules = [rule for symbol in symbols for rule in cfg.definitions(symbol)]
        keys = {cfg.keys[symbol] for symbol in symbols}
        named = grammar.declared(Start, Sample, Use)
        if (
            len(symbols) > _MOST_RULES
            or any(rule.broken or not grammar.owns(rule) for rule in rules)
            or any(map(grammar.doubt_about, keys))
            or any(entry.symbol and entry.symbol.key in keys and block not in rules for block, entry in named)
        ):
            continue
        title, others = f"Remove the rule {finding.rule}", len(symbols) - 1
        if others:
            title += f" and {counted(others, 'other unreachable rule')}"
        yield Offer(
            title,
            partial(_removed, context.document, rules),
            (finding,),
            cfg.keys[finding.symbol],
            "Remove every unreachable rule",
        )


def _with_dependents(analysis: Analysis, rule: int) -> list[int]:
    """The rules that use it, in which its name would become a terminal, and those that nothing else would use."""
    cfg, found = analysis.cfg, {rule: None}
    agenda = [rule]
    for symbol in agenda:
        used = {own for head in (symbol, *cfg.helpers_of(symbol)) for body in cfg.productions[head] for own in body}
        orphans = (
            own
            for own in used
            if cfg.productions[own] and own not in cfg.helpers and not analysis.reachable(own)
            if all(cfg.owner(user) == own or cfg.owner(user) in found for user in cfg.users[own])
        )
        fresh = sorted({*map(cfg.owner, cfg.users[symbol]), *orphans}.difference(found))
        found |= dict.fromkeys(fresh)
        agenda += fresh
        if len(found) > _MOST_RULES:
            break
    return agenda


def _removed(document: Document, rules: list[Rule]) -> Change:
    return removal(document, remove_rules(document.grammar, rules))


ACTION = Action("remove-unreachable", "quickfix", Rank.LAST_RESORT, offers, needs_trial=True)
