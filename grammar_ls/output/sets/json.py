"""The sets of a grammar as JSON data."""

from collections.abc import Callable
from functools import cache
from typing import Any

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.grammar.model import END_OF_INPUT, Item, Rule, Symbol, source


def set_members(analysis: Analysis) -> int:
    """Of every FIRST, FOLLOW and PREDICT together."""
    cfg, sets = analysis.cfg, analysis.sets
    predictors = (sets.predict(head, body) for head in cfg.nonterminals for body in cfg.productions[head])
    of_rules = (tokens[rule] for tokens in (sets.first, sets.follow) for rule in cfg.rules)
    return sum(map(int.bit_count, predictors)) + sum(map(int.bit_count, of_rules))


def analysis_json(analysis: Analysis) -> dict[str, Any]:
    cfg, spelled = analysis.cfg, cache(analysis.cfg.spell_set)
    return {
        "notation": analysis.grammar.notation.name,
        "start": [cfg.spell(rule) for rule in cfg.start],
        "ll1": analysis.ll1,
        "rules": [_rule_json(analysis, rule, spelled) for rule in cfg.rules],
    }


def _rule_json(analysis: Analysis, rule: int, spelled: Callable[[int], list[str]]) -> dict[str, Any]:
    cfg, sets = analysis.cfg, analysis.sets
    return {
        "name": cfg.spell(rule),
        "nullable": sets.nullable[rule],
        "first": [*spelled(sets.first[rule])],
        "follow": [*spelled(sets.follow[rule])],
        "alternatives": [
            {
                "symbols": [_symbol(definition, item) for item in alternative.items],
                "predict": [*spelled(sets.predict(rule, production))],
            }
            for production, (definition, alternative) in zip(cfg.productions[rule], cfg.sources(rule), strict=True)
            if alternative
        ],
    }


def _symbol(rule: Rule, item: Item) -> str:
    """A bare `$` is left to the end of input."""
    return item.key if isinstance(item, Symbol) and item.text == END_OF_INPUT else source(rule, item)
