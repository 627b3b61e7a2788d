"""A grammar's state in a few words."""

from collections import Counter
from collections.abc import Iterable

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.decisions.decisions import decisions_of
from grammar_ls.analysis.ll.conflicts import (
    LEFT_RECURSION,
    NOT_LL1,
)
from grammar_ls.checks.finding import Finding
from grammar_ls.text.prose import counted

_UNREAD = "no verdict until it can all be read"
_NOUNS = dict.fromkeys(NOT_LL1, "conflict") | {LEFT_RECURSION: "left-recursive rule"}


def verdict(analysis: Analysis, findings: Iterable[Finding] | None = None) -> str:
    """Such as `LL(1)`, `LL(1) but for 2 settled conflicts` or `not LL(1): 1 conflict (3 settled)`.

    With `findings`, only what they list as problems is counted as such. Silencing one never makes a grammar LL(1).
    """
    if not (analysis.conflicts or analysis.sets.cycles):
        return "LL(1)" if analysis.ll1 else _UNREAD
    decisions, notation = decisions_of(analysis), analysis.grammar.notation
    recursive = sum(symbol not in analysis.cfg.helpers for symbol in decisions.open_cycles)
    conflicts = sum(map(len, decisions.open_conflicts.values())) + len(decisions.open_hidden)
    problems = Counter({"left-recursive rule": recursive, "conflict": conflicts})
    others = {"settled": (settled := len(decisions.settled))}
    if findings is not None:
        listed = [finding for finding in findings if finding.code in _NOUNS]
        problems = Counter(_NOUNS[finding.code] for finding in listed if finding.severity != "hint")
        hints = len(listed) - problems.total()
        # In strict mode the settled ones are listed too.
        others = {} if len(listed) > recursive + conflicts else others
        others["ignored"] = max(recursive + conflicts - len(listed), 0)
        others["shown as hints" if notation.native else f"left to {notation.title}"] = hints
    if not problems.total() and not recursive + conflicts:
        return _UNREAD if analysis.grammar.broken else f"LL(1) but for {counted(settled, 'settled conflict')}"
    causes = ", ".join(counted(problems[noun], noun) for noun in dict.fromkeys(_NOUNS.values()) if problems[noun])
    rest = ", ".join(f"{count:,} {what}" for what, count in others.items() if count)
    return "not LL(1)" + (causes and f": {causes}") + (rest and f" ({rest})")


def headline(analysis: Analysis, findings: Iterable[Finding] | None = None) -> str:
    """Such as `BNF · 14 rules · not LL(1): 2 conflicts`."""
    grammar = analysis.grammar
    if not grammar.supported:
        return "not analysed"
    if not grammar.rules:
        return f"{grammar.notation.title} · no rules"
    return f"{grammar.notation.title} · {counted(len(grammar.rules), 'rule')} · {verdict(analysis, findings)}"
