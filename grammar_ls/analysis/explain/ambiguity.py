"""The search for one sentence with two derivations that part at a given choice.

Two leftmost derivations run side by side, one from each of two productions. What both have derived is dropped, so a
state holds only what each still has to derive. When one runs out first, both move up into a production that uses their
nonterminal. They succeed when what remains is the same. States with shorter sentences come first. The guesses and
costs here only order the states: given steps enough, the search finds any ambiguity.
"""

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count, product

from grammar_ls.analysis.cfg import Production
from grammar_ls.analysis.explain.proofs import Ambiguity, Expansion, Move, prove
from grammar_ls.analysis.explain.searches import LIGHT, Search, Trail, unwound
from grammar_ls.analysis.explain.tails import Tails
from grammar_ls.analysis.ll.choices import Competing

_State = tuple[Production, Production, int]
"""What each of the two has to derive, to complete this nonterminal."""

_Entry = tuple[int, int, int, _State, Trail[Move]]
"""The least cost of a success from here, the order among equals, the cost so far, the state, and the way to it."""

_TOKEN = 64
"""The cost of a token of the sentence, where a choice costs 1."""
_HEAVIEST = 6
"""No symbol counts for more tokens than this: one that both sides share needs no search, however long it is."""
_DETOUR = 4 * _TOKEN
"""The cost of opening a nonterminal that both sides begin with, where it seems unable to end in two places."""
_EXTRA_STATES = 30
"""States to try, after a success, for one with a shorter sentence."""


def find_ambiguity(tails: Tails, weights: list[int], choices: list[Competing]) -> Search[Ambiguity | None]:
    """None if no two derivations of a sentence part at one of `choices`. The search need not end."""
    search = _Search(tails, weights)
    heap, goals, pairs, extra = search.heap, search.goals, _pairs(choices), _EXTRA_STATES
    while True:
        # There may be millions of pairs, so they come in one by one.
        if pair := next(pairs, None):
            yield search.begin(*pair)
        if goals and (extra <= 0 or not heap or goals[0] < heap[0]):
            _, _, _, (left, right, top), trail = heappop(goals)
            if proof := (yield from prove(tails, unwound(trail), (left, right), top)):
                return proof
        elif heap:
            extra -= bool(goals)
            yield from search.step()
        elif not pair:
            return None


def symbol_weights(tails: Tails) -> list[int]:
    return [_TOKEN * min(length, _HEAVIEST) for length in tails.lengths]


def _pairs(choices: list[Competing]) -> Iterator[tuple[int, int, int]]:
    for head, sides in choices:
        for at, later in enumerate(sides):
            for earlier in range(at):
                yield from product((head,), sides[earlier], later)


class _Search:
    def __init__(self, tails: Tails, weights: list[int]) -> None:
        self.tails, self.contexts, self.sets, self.weight = tails, tails.contexts, tails.sets, weights.__getitem__
        self.heap: list[_Entry] = []
        self.goals: list[_Entry] = []
        self.costs: dict[_State, int] = {}
        self.order = count(0, -1)

    def begin(self, head: int, one: int, other: int) -> int:
        own = self.contexts.productions[head]
        return self.add(own[one], own[other], head, 0, (Expansion(1, head, other), (Expansion(0, head, one), None)))

    def add(self, left: Production, right: Production, top: int, cost: int, trail: Trail[Move]) -> int:
        """Returns the steps that it took."""
        steps = 1 + (len(left) + len(right)) // (4 * LIGHT)
        ranks, shared = self.tails.ranks, 0
        for one, other in zip(left, right, strict=False):
            if one != other or ranks[one] or not self.sets.first[one]:
                break
            shared += 1
        if shared:
            cost, trail, left, right = cost + _TOKEN * shared, (left[:shared], trail), left[shared:], right[shared:]
        state = (left, right, top)
        if self.costs.get(state, cost + 1) <= cost or not self.sets.predict(top, left) & self.sets.predict(top, right):
            return steps
        self.costs[state] = cost
        rest = max(sum(map(self.weight, left)), sum(map(self.weight, right)))
        # Only what is nullable weighs nothing.
        queue = self.goals if left == right or not rest else self.heap
        heappush(queue, (cost + rest, next(self.order), cost, state, trail))
        return steps

    def step(self) -> Iterator[int]:
        """Go on from the best state."""
        _, _, cost, (left, right, top), trail = heappop(self.heap)
        if self.costs[left, right, top] < cost:
            return
        if not left or not right:
            yield from self.go_up(left, right, top, cost + 1, trail)
        elif (symbol := left[0]) == right[0]:
            # To open it helps only if one side's sentence of it is a prefix of the other's.
            after = self.sets.predict(top, left[1:]) | self.sets.predict(top, right[1:])
            detour = 0 if after & self.tails.extenders[symbol] else _DETOUR
            yield from self.expand(0, left, right, top, cost + detour, trail)
            yield self.add(left[1:], right[1:], top, cost + self.weight(symbol), (left[:1], trail))
        elif self.height(left[0]) > self.height(right[0]):
            yield from self.expand(0, left, right, top, cost, trail)
        else:
            yield from self.expand(1, right, left, top, cost, trail)

    def height(self, symbol: int) -> tuple[bool, int, int]:
        """A guess at which of two symbols can begin with the other. Opening either is right; that one is quicker."""
        rank = self.tails.ranks[symbol]
        return rank > 0, self.sets.first[symbol].bit_count(), rank

    def expand(
        self, side: int, own: Production, other: Production, top: int, cost: int, trail: Trail[Move]
    ) -> Iterator[int]:
        head, rest, wanted = own[0], own[1:], self.sets.predict(top, other)
        options = self.tails.options(head)
        yield 1 + len(options) // LIGHT
        for number, symbols, first, nullable in options:
            if nullable or first & wanted:
                left, right = (other, symbols + rest) if side else (symbols + rest, other)
                yield self.add(left, right, top, cost + 1, (Expansion(side, head, number), trail))

    def go_up(self, left: Production, right: Production, top: int, cost: int, trail: Trail[Move]) -> Iterator[int]:
        contexts, wanted = self.contexts, self.sets.first_of(left or right)[0]
        yield 1 + len(contexts.uses[top]) // 4
        for use in contexts.uses[top]:
            if contexts.next_after(use) & wanted:
                after, before = contexts.right_of(use), _TOKEN * min(use.before, _HEAVIEST)
                yield self.add(left + after, right + after, use.head, cost + before, (use, trail))
