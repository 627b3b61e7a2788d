"""Sentences that are aimed at one choice: they take a given production there, before or after a given token."""

from heapq import heappop, heappush
from random import Random
from typing import NamedTuple

from grammar_ls.analysis.cfg import END, UNKNOWN, Production
from grammar_ls.analysis.explain.contexts import Contexts, Use
from grammar_ls.budget import Budget

_LONGEST = 200
"""Tokens of a sentence."""
_MOST_WAYS = 24

_FREE, _EMPTY, _BEGIN, _ON_WAY = range(4)
_Goal = tuple[int, int, int]
"""A symbol, how it is to be derived, and the token that it must begin with or its height above the choice."""


class Aim(NamedTuple):
    head: int
    production: int
    first: int | None
    """The token that the production must begin with."""
    follower: int | None
    """The token that must come after it."""
    empty: bool = False
    """The production must derive nothing."""


class Derived(NamedTuple):
    start: int
    tokens: list[int]
    choices: dict[tuple[int, int], int]
    """The production of each nonterminal, by the position at which it begins."""


class Aimer:
    def __init__(self, contexts: Contexts, budget: Budget) -> None:
        self.contexts, self.sets, self.cfg, self.budget = contexts, contexts.sets, contexts.cfg, budget
        self.random = Random(1)
        self._beginnings: dict[int, dict[int, tuple[int, int, int]]] = {}
        self._ways: dict[tuple[int, int], list[list[Use]]] = {}

    def ways_up(self, head: int, token: int) -> list[list[Use]]:
        """For each place from which `token` gets into FOLLOW of `head`, the uses that lead up to it, nearest first."""
        if (head, token) not in self._ways:
            contexts, bit = self.contexts, self.cfg.bits[token]
            found = self._ways[head, token] = []
            ways: dict[int, list[Use]] = {head: []}
            for symbol in (agenda := [head]):
                self.budget.spend(1 + len(contexts.uses[symbol]) // 2)
                found += [ways[symbol]] * (token == END and symbol in self.cfg.start)
                for use in contexts.uses[symbol]:
                    first, nullable = contexts.after(use)
                    found += [[*ways[symbol], use]] * bool(first & bit)
                    if nullable and use.head not in ways and self.sets.follow[use.head] & bit:
                        ways[use.head] = [*ways[symbol], use]
                        agenda.append(use.head)
                if len(found) >= _MOST_WAYS:
                    break
        return self._ways[head, token]

    def derive(self, aim: Aim, attempt: int, liberty: int) -> Derived | None:
        """A shortest sentence, but for `liberty` random choices. Each attempt takes another way up, if there is one."""
        way: list[Use] = []
        if aim.follower is not None:
            if not (ways := self.ways_up(aim.head, aim.follower)):
                return None
            way = [*ways[attempt % len(ways)]]
        followed = len(way)
        if liberty and aim.follower != END and (uses := self.contexts.uses[way[-1].head if way else aim.head]):
            way.append(self.random.choice(uses))
        way += self.contexts.way_in(way[-1].head if way else aim.head)
        return self._expand(aim, way, followed, liberty)

    def _expand(self, aim: Aim, way: list[Use], followed: int, liberty: int) -> Derived | None:
        """The follower comes from the use at height `followed`, and nothing comes from those below it."""
        productions, best = self.contexts.productions, self.contexts.shortest.best
        derived = Derived(way[-1].head if way else aim.head, [], {})
        tokens, stack = derived.tokens, [(derived.start, _ON_WAY, len(way))]
        while stack:
            symbol, how, detail = stack.pop()
            self.budget.spend(1)
            if not productions[symbol]:
                tokens.append(symbol)
                if len(tokens) > _LONGEST or symbol == UNKNOWN:
                    return None
                continue
            free = liberty > 0 and how in (_FREE, _BEGIN) and self.random.random() < 0.4
            liberty -= free
            if how == _ON_WAY and detail:
                use = way[detail - 1]
                index, left, right = use.number, self.contexts.left_of(use), self.contexts.right_of(use)
                begins = detail == followed and aim.follower is not None
                goals = [*_all(left, _FREE), (productions[symbol][index][use.dot], _ON_WAY, detail - 1)]
                goals += self._rest(right, aim.follower if begins else None, detail < followed)
            elif how == _ON_WAY:
                index, goals = aim.production, self._rest(productions[symbol][aim.production], aim.first, aim.empty)
            elif how == _BEGIN:
                index = self._pick(symbol, self.cfg.bits[detail]) if free else self._beginning(detail)[symbol][1]
                goals = self._rest(productions[symbol][index], detail, False)
            else:
                index = self._pick(symbol, 0) if free else best[symbol]
                goals = _all(productions[symbol][index], how)
            derived.choices[symbol, len(tokens)] = index
            stack += reversed(goals)
        while tokens and tokens[-1] == END:
            tokens.pop()
        return None if END in tokens else derived

    def _rest(self, symbols: Production, first: int | None, empty: bool) -> list[_Goal]:
        if first is None or not self.sets.first_of(symbols)[0] & self.cfg.bits[first]:
            return _all(symbols, _EMPTY if empty or first is not None else _FREE)
        lengths = self._beginning(first)
        corners = [dot for dot, symbol in enumerate(self.sets.left_corners(symbols)) if symbol in lengths]
        dot = min(corners, key=lambda dot: (lengths[symbols[dot]][0], lengths[symbols[dot]][2]))
        return [*_all(symbols[:dot], _EMPTY), (symbols[dot], _BEGIN, first), *_all(symbols[dot + 1 :], _FREE)]

    def _pick(self, head: int, first: int) -> int:
        """A random production that is part of some sentence, and can begin with `first` unless that set is empty."""
        own = zip(self.contexts.productions[head], self.contexts.firsts(head), strict=True)
        self.budget.spend(len(self.contexts.productions[head]) // 8)
        usable = [at for at, (body, (tokens, _)) in enumerate(own) if body != (UNKNOWN,) and tokens & first == first]
        return self.random.choice(usable)

    def _beginning(self, token: int) -> dict[int, tuple[int, int, int]]:
        """Of each symbol that can begin with `token`: the length of its shortest such sentence, the production, and
        the order in which Dijkstra's algorithm found it.
        """
        if token not in self._beginnings:
            found: dict[int, tuple[int, int, int]] = {}
            heap = [(1, "", 0, token)]
            while heap:
                length, _, index, symbol = heappop(heap)
                if symbol in found:
                    continue
                found[symbol] = length, index, len(found)
                for user in self.cfg.users[symbol]:
                    self.budget.spend(1 + len(self.contexts.productions[user]) // 8)
                    for number, production in enumerate(self.contexts.productions[user]):
                        if symbol in (corners := self.sets.left_corners(production)):
                            rest = self.contexts.shortest.length(production[corners.index(symbol) + 1 :])
                            heappush(heap, (length + rest, self.cfg.keys[user], number, user))
            self._beginnings[token] = found
        return self._beginnings[token]


def _all(symbols: Production, how: int) -> list[_Goal]:
    return [(symbol, how, 0) for symbol in symbols]
