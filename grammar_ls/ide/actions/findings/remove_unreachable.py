"""Remove an unreachable rule. The rules that use it go too, or its name would become a terminal in them."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.analysis.cfg import Cfg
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
        symbols = _with_users(cfg, finding.symbol)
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
        title, users = f"Remove the rule {finding.rule}", len(symbols) - 1
        if users:
            title += f" and {counted(users, 'unreachable rule')} that {'leads' if users == 1 else 'lead'} to it"
        yield Offer(
            title,
            partial(_removed, context.document, rules),
            (finding,),
            cfg.keys[finding.symbol],
            "Remove every unreachable rule",
        )


def _with_users(cfg: Cfg, rule: int) -> list[int]:
    found = [rule]
    for symbol in found:
        found += sorted({cfg.owner(user) for user in cfg.users[symbol]}.difference(found))
        if len(found) > _MOST_RULES:
            break
    return found


def _removed(document: Document, rules: list[Rule]) -> Change:
    return removal(document, remove_rules(document.grammar, rules))


ACTION = Action("remove-unreachable", "quickfix", Rank.LAST_RESORT, offers, needs_trial=True)
