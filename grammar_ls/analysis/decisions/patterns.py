"""The well-known shapes of a conflict: an operator rule, a dangling else, a shared beginning of unbounded length."""

from collections import deque
from itertools import chain
from typing import NamedTuple

from grammar_ls.analysis.bitsets import union
from grammar_ls.analysis.cfg import Production
from grammar_ls.analysis.decisions.decisions import Decisions
from grammar_ls.analysis.decisions.operators import OperatorRule
from grammar_ls.analysis.ll.conflicts import FIRST_FIRST, FIRST_FOLLOW, Conflict
from grammar_ls.analysis.sets.sets import Sets

OPERATOR_RULE = "operator rule"
DANGLING_ELSE = "dangling else"
UNBOUNDED_PREFIX = "shared beginning of unbounded length"

_STEPS = 400
"""Symbols that one test looks at. Past them the conflict has no pattern."""

_EXPANSIONS = 2_000
"""The same for the pairs of sentential forms in the search for a shared beginning."""


class Pattern(NamedTuple):
    kind: str
    rule: int
    tokens: int
    """The operators that have no level, the `else`, or the tokens that the shared beginning starts with."""
    opener: int = 0
    """The `if` of a dangling else."""


def recursion_pattern(decisions: Decisions, symbol: int) -> Pattern | None:
    """A list, or a rung of a ladder, is plain left recursion: it is not ambiguous."""
    rule = decisions.operator_rule(symbol)
    return _operators(rule) if rule and rule.ambiguous else None


def conflict_pattern(decisions: Decisions, conflict: Conflict, consulted: set[int] | None = None) -> Pattern | None:
    """`consulted` gains the symbols on which the answer depends."""
    sets, head = decisions.sets, conflict.symbol
    rule, shapes = sets.cfg.owner(head), _Shapes(sets, set() if consulted is None else consulted)
    shapes.consulted.add(head)
    if (host := decisions.written_out_in(head)) and decisions.is_between_operators(conflict):
        shapes.consulted.update(host.parts, [host.rule])
        return _operators(host)
    if conflict.kind == FIRST_FOLLOW and (opener := shapes.opener_of_optional_else(head)):
        return Pattern(DANGLING_ELSE, rule, conflict.tokens, opener)
    if conflict.kind != FIRST_FIRST:
        return None
    one, other = (sets.cfg.productions[head][index] for index in conflict.pair)
    if found := shapes.unfactored_else(head, one, other):
        return Pattern(DANGLING_ELSE, rule, *found)
    return Pattern(UNBOUNDED_PREFIX, rule, conflict.pair_tokens) if shapes.share_unbounded_prefix(one, other) else None


def _operators(rule: OperatorRule) -> Pattern:
    return Pattern(OPERATOR_RULE, rule.rule, union(operator.signs for operator in rule.missing))


class _Shapes:
    def __init__(self, sets: Sets, consulted: set[int]) -> None:
        self.sets, self.cfg, self.consulted = sets, sets.cfg, consulted

    def productions(self, symbol: int) -> tuple[Production, ...]:
        self.consulted.add(symbol)
        return self.cfg.productions[symbol]

    def opener_of_optional_else(self, head: int) -> int | None:
        """The keyword of a construct that `head` ends, just after a part that can itself end with that construct."""
        if any(self.productions(own[0]) for own in self.productions(head) if own):
            return None
        for user in self.cfg.in_file_order(self.cfg.users[head] - {head}):
            for production in self.productions(user):
                dot = production.index(head) if head in production else 0
                last = dot > 1 and not self.productions(production[0]) and self.sets.first_of(production[dot + 1 :])[1]
                if last and self._can_end_with(production[:dot], user):
                    return production[0]
        return None

    def unfactored_else(self, head: int, one: Production, other: Production) -> tuple[int, int] | None:
        """The set of the `else` by which one alternative is longer than the other, and the keyword of both."""

        def written_out(body: Production) -> Production:
            return self.productions(body[0])[0] if len(body) == 1 and len(self.productions(body[0])) == 1 else body

        short, long = sorted((written_out(one), written_out(other)), key=len)
        if not (1 < len(short) < len(long) and long[: len(short)] == short):
            return None
        keywords = not (self.productions(short[0]) or self.productions(long[len(short)]))
        return (self.cfg.bits[long[len(short)]], short[0]) if keywords and self._can_end_with(short, head) else None

    def _can_end_with(self, symbols: Production, goal: int) -> bool:
        agenda = list(self.sets.right_corners(symbols))
        seen = set(agenda)
        for symbol in agenda:
            if goal in seen or len(seen) > _STEPS:
                break
            endings = (last for own in self.productions(symbol) for last in self.sets.right_corners(own))
            fresh = [last for last in dict.fromkeys(endings) if last not in seen]
            seen.update(fresh)
            agenda += fresh
        return goal in seen

    def _is_infinite(self, root: int) -> bool:
        """Whether `root` leads to a recursive nonterminal, and so has sentences of any length."""
        path, done = {root: chain(*self.productions(root))}, set[int]()
        while path and len(done) <= _STEPS:
            symbol = next(path[top := next(reversed(path))], None)
            if symbol is None:
                done.add(top)
                del path[top]
            elif symbol in path:
                return True
            elif symbol not in done and self.productions(symbol):
                path[symbol] = chain(*self.productions(symbol))
        return False

    def _expansions(self, form: Production, other: Production) -> list[Production]:
        """`form` with its first symbol replaced, in each way that may begin as `other` does."""
        (tokens, _), first, nullable = self.sets.first_of(other), self.sets.first, self.sets.nullable
        productions = self.productions(form[0])
        return [own + form[1:] for own in productions if not own or first[own[0]] & tokens or nullable[own[0]]]

    def share_unbounded_prefix(self, one: Production, other: Production) -> bool:
        """Derive both sides in step, until both stand before the same infinite symbol, or are back where they were."""
        agenda = deque([(one, other, frozenset[tuple[Production, Production]]())])
        seen, first_of = set(), self.sets.first_of
        steps = _EXPANSIONS
        while agenda and steps > 0:
            one, other, passed = agenda.popleft()
            if one[0] == other[0]:
                if (one, other) in passed or self._is_infinite(one[0]):
                    return True
                pairs, passed = [(one[1:], other[1:])], passed | {(one, other)}
            else:
                pairs = [(own, other) for own in self._expansions(one, other)]
                pairs += [(one, own) for own in self._expansions(other, one)]
                steps -= (len(self.cfg.productions[one[0]]) + len(self.cfg.productions[other[0]])) // 8
            steps -= 2 + 2 * len(pairs)
            for pair in pairs[:_EXPANSIONS]:
                if (pair, len(passed)) not in seen and first_of(pair[0])[0] & first_of(pair[1])[0]:
                    seen.add((pair, len(passed)))
                    # Depth first along a match, so that a long shared beginning is followed to its end.
                    (agenda.appendleft if one[0] == other[0] else agenda.append)((*pair, passed))
                else:
                    self.consulted.update(self.sets.left_corners(pair[0]), self.sets.left_corners(pair[1]))
        return False
