"""The search for one sentence with two derivations that part at a given choice.

Two leftmost derivations run side by side, one from each of two productions. What both have derived is dropped, so a
state holds only what each still has to derive. When one runs out first, both move up into a production that uses their
nonterminal. They succeed when what remains is the same. States with shorter sentences come first.
"""

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count, product

from grammar_ls.analysis.cfg import Production
from grammar_ls.analysis.contexts import Contexts, Use
from grammar_ls.analysis.proofs import Ambiguity, Expansion, Move, prove
from grammar_ls.analysis.rivals import Rivals
from grammar_ls.analysis.searches import LIGHT, Search

_Trail = tuple[Move, "_Trail"] | None
"""The moves so far, the last one first."""

_State = tuple[Production, Production, int]
"""What each of the two has to derive, to complete this nonterminal."""

_TOKEN = 4
"""The cost of a token of the sentence, where a move costs 1."""
_HEAVIEST = 6
"""No symbol counts for more tokens than this: one that both sides share needs no search, however long it is."""
_DETOUR = 4
"""The cost of opening a nonterminal that both sides begin with."""


def find_ambiguity(contexts: Contexts, weights: list[int], choices: list[Rivals]) -> Search[Ambiguity | None]:
    """None if no two derivations of a sentence part at one of `choices`. The search need not end."""
    search = _Search(contexts, weights)
    pairs = _pairs(choices)
    while True:
        # There may be millions of pairs, so they come in one by one.
        if pair := next(pairs, None):
            search.begin(*pair)
        elif not search.heap:
            return None
        if search.heap and (found := search.step()):
            proof = yield from prove(contexts, *found)
            if proof:
                return proof
        yield search.steps
        search.steps = 1


def symbol_weights(contexts: Contexts) -> list[int]:
    return [_TOKEN * min(length, _HEAVIEST) for length in contexts.shortest.lengths]


def _pairs(choices: list[Rivals]) -> Iterator[tuple[int, int, int]]:
    for head, sides in choices:
        for at, later in enumerate(sides):
            for earlier in range(at):
                yield from product((head,), sides[earlier], later)


class _Search:
    def __init__(self, contexts: Contexts, weights: list[int]) -> None:
        self.contexts, self.sets, self.weight = contexts, contexts.sets, weights.__getitem__
        self.heap: list[tuple[int, int, int, _State, _Trail]] = []
        self.seen: set[_State] = set()
        self.order = count(0, -1)
        self.steps = 1

    def begin(self, head: int, one: int, other: int) -> None:
        own = self.contexts.productions[head]
        if self.ahead(own[one], head) & self.ahead(own[other], head):
            self.add(own[one], own[other], head, 0, (Expansion(1, head, other), (Expansion(0, head, one), None)))

    def ahead(self, symbols: Production, top: int) -> int:
        return self.sets.predict(top, symbols)

    def add(self, left: Production, right: Production, top: int, cost: int, trail: _Trail) -> None:
        self.steps += 1 + (len(left) + len(right)) // (2 * LIGHT)
        productions, shared = self.contexts.productions, 0
        for one, other in zip(left, right, strict=False):
            if one != other or productions[one]:
                break
            shared += 1
        if shared:
            cost, trail, left, right = cost + _TOKEN * shared, (left[:shared], trail), left[shared:], right[shared:]
        state = (left, right, top)
        if state in self.seen or not self.ahead(left, top) & self.ahead(right, top):
            return
        self.seen.add(state)
        rest = 0 if left == right else max(sum(map(self.weight, left)), sum(map(self.weight, right)))
        heappush(self.heap, (cost + rest, next(self.order), cost, state, trail))

    def step(self) -> tuple[list[Move], tuple[Production, Production], int] | None:
        """Go on from the best state. At a success: the moves, what remains of each side, and their nonterminal."""
        _, _, cost, (left, right, top), trail = heappop(self.heap)
        if left == right or all(map(self.sets.nullable.__getitem__, left + right)):
            moves = []
            while trail:
                move, trail = trail
                moves.append(move)
            return moves[::-1], (left, right), top
        if not left or not right:
            self.go_up(left, right, top, cost + 1, trail)
        elif left[0] == right[0]:
            self.add(left[1:], right[1:], top, cost + self.weight(left[0]), (left[:1], trail))
            self.expand(0, left, right, top, cost + _DETOUR, trail)
            self.expand(1, right, left, top, cost + _DETOUR, trail)
        elif self.height(left[0]) > self.height(right[0]):
            self.expand(0, left, right, top, cost + 1, trail)
        else:
            self.expand(1, right, left, top, cost + 1, trail)
        return None

    def height(self, symbol: int) -> tuple[bool, int, int]:
        """A guess at which of two symbols can begin with the other. Opening either is right; that one is quicker."""
        rank = self.contexts.shortest.ranks[symbol]
        return rank > 0, self.sets.first[symbol].bit_count(), rank

    def expand(self, side: int, own: Production, other: Production, top: int, cost: int, trail: _Trail) -> None:
        head, rest, wanted = own[0], own[1:], self.ahead(other, top)
        productions = self.contexts.productions[head]
        self.steps += len(productions) // LIGHT
        for index, (first, nullable) in enumerate(self.contexts.firsts(head)):
            if nullable or first & wanted:
                opened = productions[index] + rest
                left, right = (other, opened) if side else (opened, other)
                self.add(left, right, top, cost, (Expansion(side, head, index), trail))

    def go_up(self, left: Production, right: Production, top: int, cost: int, trail: _Trail) -> None:
        contexts, wanted = self.contexts, self.sets.first_of(left or right)[0]
        uses: list[Use] = contexts.uses[top]
        self.steps += len(uses) // 4
        for use in uses:
            after = contexts.right_of(use)
            if self.ahead(after, use.head) & wanted:
                before = _TOKEN * min(use.before, _HEAVIEST)
                self.add(left + after, right + after, use.head, cost + before, (use, trail))
