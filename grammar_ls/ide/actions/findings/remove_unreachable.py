"""Remove an unreachable rule, with the unreachable rules that depend on it either way."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.document import Document
from grammar_ls.grammar.declarations import Sample, Start, Use
from grammar_ls.grammar.model import Rule
from grammar_ls.graphs import reached
from grammar_ls.ide.actions.action import Action, Change, Offer, Rank
from grammar_ls.ide.actions.changes import removal
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.printing.removal import remove_rules
from grammar_ls.text.prose import counted

_MOST_RULES = 200
"""The most rules that one fix removes."""


def offers(context: Context) -> Iterator[Offer]:
    grammar, cfg = context.grammar, context.analysis.cfg
    for finding in context.findings_of("unreachable-rule"):
        assert finding.symbol is not None
        symbols = with_dependents(context.analysis, finding.symbol)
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


def with_dependents(analysis: Analysis, rule: int) -> list[int]:
    """The rule, those that use it, in which its name would become a terminal, and those that only they lead to."""
    cfg = analysis.cfg

    def users(symbol: int) -> set[int]:
        return set(map(cfg.owner, cfg.users[symbol]))

    def uses(symbol: int) -> set[int]:
        used = {own for head in (symbol, *cfg.helpers_of(symbol)) for body in cfg.productions[head] for own in body}
        return {own for own in used if cfg.productions[own] and own not in cfg.helpers and not analysis.reachable(own)}

    below = set(reached(reached([rule], users), uses))
    needed = reached((own for own in below if not users(own) <= below), uses)
    return sorted(below.difference(needed))


def _removed(document: Document, rules: list[Rule]) -> Change:
    return removal(document, remove_rules(document.grammar, rules))


ACTION = Action("remove-unreachable", "quickfix", Rank.LAST_RESORT, offers, needs_trial=True)
