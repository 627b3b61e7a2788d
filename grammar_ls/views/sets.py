"""The sets of a grammar as JSON data."""

from typing import Any

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.grammar.model import source


def analysis_json(analysis: Analysis) -> dict[str, Any]:
    cfg = analysis.cfg
    return {
        "notation": analysis.grammar.notation,
        "start": [cfg.spell(rule) for rule in cfg.start],
        "ll1": analysis.ll1,
        "rules": [_rule_json(analysis, rule) for rule in cfg.rules],
    }


def _rule_json(analysis: Analysis, rule: int) -> dict[str, Any]:
    cfg, sets = analysis.cfg, analysis.sets
    return {
        "name": cfg.spell(rule),
        "nullable": sets.nullable[rule],
        "first": cfg.spell_set(sets.first[rule]),
        "follow": cfg.spell_set(sets.follow[rule]),
        "alternatives": [
            {
                "symbols": [source(definition, item) for item in alternative.items],
                "predict": cfg.spell_set(sets.predict(rule, production)),
            }
            for production, (definition, alternative) in zip(cfg.productions[rule], cfg.sources(rule), strict=True)
            if alternative
        ],
    }
