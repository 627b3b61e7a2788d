"""PREDICT sets, short enough to stand in a grammar's own lines."""

from functools import cache

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.cfg import Kind
from grammar_ls.grammar.model import Rule
from grammar_ls.ide.token_lists import shown_tokens
from grammar_ls.text.escaping import printable

_MOST_TOKENS = 5


def predict_hints(analysis: Analysis, rules: list[Rule]) -> list[tuple[int, str]]:
    """For each alternative of these definitions and of their groups, where it ends and its label."""
    cfg, sets, wanted = analysis.cfg, analysis.sets, set(rules)

    @cache
    def label(tokens: int, clashing: int) -> str:
        shown, more = shown_tokens(cfg, tokens, clashing, _MOST_TOKENS)
        words = [printable(cfg.spell(token)) for token in shown]
        return f"{{ {' '.join([*words, f'+{more}'] if more else words)} }}" if words else "{ }"

    hints = []
    for owner in {cfg.numbers[rule.name.key] for rule in rules if rule.name.key in cfg.grammar.rules}:
        for head in (owner, *(helper for helper in cfg.helpers_of(owner) if cfg.kind(helper) is Kind.GROUP)):
            clashes, productions = sets.clashes(head), cfg.productions[head]
            for production, (rule, alternative) in zip(productions, cfg.sources(head), strict=True):
                if alternative and rule in wanted and (head == owner or len(productions) > 1):
                    tokens = sets.predict(head, production)
                    hints.append((cfg.grammar.offset(rule) + alternative.end, label(tokens, tokens & clashes)))
    return sorted(hints)
