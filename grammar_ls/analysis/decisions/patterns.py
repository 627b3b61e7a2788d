"""The well-known shapes of a conflict: an operator rule, a dangling else, a shared beginning of unbounded length."""

from collections import deque
from collections.abc import Callable, Iterable
from typing import NamedTuple

from grammar_ls.analysis.cfg import Production
from grammar_ls.analysis.decisions.decisions import Decisions
from grammar_ls.analysis.decisions.operators import OperatorRule
from grammar_ls.analysis.ll.conflicts import FIRST_FIRST, FIRST_FOLLOW, Conflict
from grammar_ls.analysis.sets.sets import Sets

OPERATOR_RULE = "operator rule"
DANGLING_ELSE = "dangling else"
UNBOUNDED_PREFIX = "shared beginning of unbounded length"

_STEPS = 400
"""Symbols, or pairs of sentential forms, that one test looks at. Past them the conflict has no pattern."""


class Pattern(NamedTuple):
    kind: str
    rule: int
    tokens: int
    """The operators that have no level, the `else`, or the tokens that the shared beginning starts with."""


def recursion_pattern(decisions: Decisions, symbol: int) -> Pattern | None:
    """A list, or a rung of a ladder, is plain left recursion: it is not ambiguous."""
    rule = decisions.operator_rule(symbol)
    return _operators(rule) if rule and rule.ambiguous else None


def conflict_pattern(decisions: Decisions, conflict: Conflict) -> Pattern | None:
    sets, head = decisions.sets, conflict.symbol
    rule = sets.cfg.owner(head)
    if (host := decisions.written_out_in(head)) and decisions.is_between_operators(conflict):
        return _operators(host)
    if conflict.kind == FIRST_FOLLOW and _is_optional_else(sets, head):
        return Pattern(DANGLING_ELSE, rule, conflict.tokens)
    if conflict.kind != FIRST_FIRST:
        return None
    one, other = (sets.cfg.productions[head][index] for index in conflict.pair)
    if tokens := _unfactored_else(sets, head, one, other):
        return Pattern(DANGLING_ELSE, rule, tokens)
    return Pattern(UNBOUNDED_PREFIX, rule, conflict.pair_tokens) if _share_unbounded_prefix(sets, one, other) else None


def _operators(rule: OperatorRule) -> Pattern:
    signs = 0
    for operator in rule.missing:
        signs |= operator.signs
    return Pattern(OPERATOR_RULE, rule.rule, signs)


def _is_optional_else(sets: Sets, head: int) -> bool:
    """Whether `head` ends a construct that opens with a keyword, just after a part that can end with that construct."""
    cfg = sets.cfg
    if not all(cfg.is_terminal(own[0]) for own in cfg.productions[head] if own):
        return False
    for user in cfg.users[head] - {head}:
        for production in cfg.productions[user]:
            dot = production.index(head) if head in production else 0
            last = dot > 1 and cfg.is_terminal(production[0]) and sets.first_of(production[dot + 1 :])[1]
            if last and _can_end_with(sets, production[:dot], user):
                return True
    return False


def _unfactored_else(sets: Sets, head: int, one: Production, other: Production) -> int:
    """The `else` by which one alternative is longer than the other, or the empty set."""
    productions = sets.cfg.productions

    def written_out(body: Production) -> Production:
        return productions[body[0]][0] if len(body) == 1 and len(productions[body[0]]) == 1 else body

    short, long = sorted((written_out(one), written_out(other)), key=len)
    if 1 < len(short) < len(long) and long[: len(short)] == short and _can_end_with(sets, short, head):
        return sets.cfg.bits[long[len(short)]] if sets.cfg.is_terminal(short[0]) else 0
    return 0


def _can_end_with(sets: Sets, symbols: Production, goal: int) -> bool:
    def endings(symbol: int) -> Iterable[int]:
        return (last for own in sets.cfg.productions[symbol] for last in sets.left_corners(own[::-1]))

    return goal in _reached(sets.left_corners(symbols[::-1]), endings)


def _reached(roots: Iterable[int], successors: Callable[[int], Iterable[int]]) -> set[int]:
    agenda = list(roots)
    seen = set(agenda)
    for symbol in agenda:
        if len(seen) <= _STEPS:
            fresh = [own for own in dict.fromkeys(successors(symbol)) if own not in seen]
            seen.update(fresh)
            agenda += fresh
    return seen


def _is_infinite(sets: Sets, root: int) -> bool:
    """Whether `root` leads to a recursive nonterminal, and so has sentences of any length."""
    productions = sets.cfg.productions
    path, done = {root: iter([s for own in productions[root] for s in own])}, set[int]()
    while path and len(done) <= _STEPS:
        symbol = next(path[top := next(reversed(path))], None)
        if symbol is None:
            done.add(top)
            del path[top]
        elif symbol in path:
            return True
        elif productions[symbol] and symbol not in done:
            path[symbol] = iter([s for own in productions[symbol] for s in own])
    return False


def _share_unbounded_prefix(sets: Sets, one: Production, other: Production) -> bool:
    """Derive both sides in step, until both stand before the same infinite symbol, or are back where they were."""
    productions = sets.cfg.productions
    agenda = deque([(one, other, frozenset[tuple[Production, Production]]())])
    seen = set()
    for _ in range(_STEPS):
        if not agenda:
            break
        one, other, passed = agenda.popleft()
        if one[0] == other[0]:
            if (one, other) in passed or _is_infinite(sets, one[0]):
                return True
            pairs, passed = [(one[1:], other[1:])], passed | {(one, other)}
        else:
            pairs = [(own + one[1:], other) for own in productions[one[0]]]
            pairs += [(one, own + other[1:]) for own in productions[other[0]]]
        for pair in pairs:
            if (pair, len(passed)) not in seen and sets.first_of(pair[0])[0] & sets.first_of(pair[1])[0]:
                seen.add((pair, len(passed)))
                # Depth first along a match, so that a long shared beginning is followed to its end.
                (agenda.appendleft if one[0] == other[0] else agenda.append)((*pair, passed))
    return False
