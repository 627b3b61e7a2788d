"""Set constraints in words, and the chains of them that put a conflict's token into its sets."""

from collections.abc import Callable, Iterator
from contextlib import suppress

from grammar_ls.analysis.cfg import UNKNOWN
from grammar_ls.analysis.explain.why import SetName, Step, why
from grammar_ls.analysis.ll.conflicts import DUPLICATE, Conflict
from grammar_ls.analysis.names import symbol_name
from grammar_ls.analysis.sets.constraints import Constraint, constraint_of
from grammar_ls.analysis.sets.sets import Sets
from grammar_ls.budget import Budget, OutOfSteps
from grammar_ls.checks.finding import Reason
from grammar_ls.text import prose

Names = Callable[[int], str]

_CHAIN_BUDGET = 300
"""Nonterminals to look at for one chain. `analyze --why` has no such bound."""
_LINKS = 12
_SYMBOLS = 24


def constraint_text(sets: Sets, names: Names, constraint: Constraint) -> str:
    """Such as `FIRST(T) ⊆ FIRST(S)`."""
    source, other, name, symbol, _ = constraint
    target = f"{name}({names(symbol)})"
    if source in ("token", "empty"):
        return f"{'ε' if source == 'empty' else names(other)} ∈ {target}"
    # FIRST is shown with ε, which passes only to the FIRST of a rule that is nullable too.
    loses_empty = source == "FIRST" and sets.nullable[other] and not (name == "FIRST" and sets.nullable[symbol])
    return f"{source}({names(other)}){' − {ε}' * loses_empty} ⊆ {target}"


def origin_text(sets: Sets, names: Names, constraint: Constraint, within: bool = True) -> str:
    """The production that a constraint comes from. That of a group is followed by the rule that it is `within`."""
    if constraint.production is None:
        return f"{names(constraint.symbol)} is a start rule"
    cfg, (head, index) = sets.cfg, constraint.production
    body = cfg.productions[head][index]
    words = ["…"] if UNKNOWN in body else [*map(names, body[:_SYMBOLS]), *["…"] * (len(body) > _SYMBOLS)]
    rule = f", in {names(cfg.owner(head))}" if within and head in cfg.helpers else ""
    return f"{names(head)} → {' '.join(words) or 'ε'}{rule}"


def conflict_reasons(sets: Sets, conflict: Conflict, token: int) -> Iterator[tuple[Reason, list[Step]]]:
    """Why `token` predicts each of two productions, except where the production plainly begins with it."""
    cfg, head, bit = sets.cfg, conflict.symbol, sets.cfg.bits[token]
    if conflict.kind == DUPLICATE:
        return
    goals: dict[tuple[SetName, int], None] = {}
    predicted = 0
    for index in (*conflict.pair, *conflict.productions[:_CHAIN_BUDGET]):
        production = cfg.productions[head][index]
        corner = next((symbol for symbol in sets.left_corners(production) if sets.first[symbol] & bit), None)
        if sets.predict(head, production) & bit:
            goals["FOLLOW" if corner is None else "FIRST", head if corner is None else corner] = None
            if (predicted := predicted + 1) == 2:
                break
    for name, symbol in goals:
        with suppress(OutOfSteps):
            if symbol != token and (steps := why(sets, name, symbol, token, Budget(_CHAIN_BUDGET))):
                yield _reason(sets, token, steps), steps


def _reason(sets: Sets, token: int, steps: list[Step]) -> Reason:
    cfg = sets.cfg

    def link(step: Step) -> tuple[str, str]:
        constraint = constraint_of(sets, step)
        return constraint_text(sets, names, constraint), origin_text(sets, names, constraint)

    def names(symbol: int) -> str:
        return symbol_name(cfg, symbol)

    claim = f"{names(token)} ∈ {steps[0].name}({names(steps[0].symbol)})"
    forward = steps[::-1]
    if len(steps) <= _LINKS:
        return Reason(claim, tuple(map(link, forward)))
    gap = ("…", prose.counted(len(steps) - _LINKS + 2, "more step"))
    return Reason(claim, (*map(link, forward[: _LINKS // 2 - 1]), gap, *map(link, forward[1 - _LINKS // 2 :])))
