"""A grammar's state in a few words."""

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.checks.phrases import counted


def verdict(analysis: Analysis) -> str:
    """Such as `LL(1)` or `not LL(1): 2 conflicts`. Silencing a finding does not change it."""
    recursive = sum(symbol not in analysis.cfg.helpers for symbol in analysis.sets.cycles)
    conflicts = sum(map(len, analysis.conflicts.values()))
    causes = [counted(n, noun) for n, noun in ((recursive, "left-recursive rule"), (conflicts, "conflict")) if n]
    if causes:
        return f"not LL(1): {', '.join(causes)}"
    return "LL(1)" if analysis.ll1 else "no verdict until it can all be read"


def headline(analysis: Analysis) -> str:
    """Such as `BNF · 14 rules · not LL(1): 2 conflicts`."""
    grammar = analysis.grammar
    if not grammar.supported:
        return "not analysed"
    if not grammar.rules:
        return f"{grammar.notation.title} · no rules"
    return f"{grammar.notation.title} · {counted(len(grammar.rules), 'rule')} · {verdict(analysis)}"
