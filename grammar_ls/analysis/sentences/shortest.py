"""A shortest sentence of every symbol: Knuth's generalisation of Dijkstra's algorithm."""

from collections.abc import Iterable, Iterator, Sequence
from heapq import heappop, heappush
from typing import Protocol

from grammar_ls.analysis.cfg import END, UNKNOWN, Production
from grammar_ls.analysis.sets.sets import Sets

NO_SENTENCE = -1

_LONGEST = 1 << 24
"""Lengths can double with each rule. They stop here."""
_END_LENGTH = 1 << 56
"""Nothing can come after the end of input, so a sentence holds it only where there is no other way."""

_Waiting = tuple[int, int, Iterator[int], int]
"""A head, the index of a production, the symbols of that which are not yet counted, and the length so far."""


class Productions(Protocol):
    @property
    def productions(self) -> list[tuple[Production, ...]]:
        """Of each symbol. A terminal has none."""


class Shortest:
    def __init__(self, cfg: Productions, heads: Iterable[int]) -> None:
        """Only the productions of `heads` are used."""
        self.productions = productions = cfg.productions
        self.lengths = lengths = [NO_SENTENCE if own else 1 for own in productions]
        lengths[END], lengths[UNKNOWN] = _END_LENGTH, NO_SENTENCE
        self.best = [0] * len(productions)
        """Of each nonterminal: the index of the production that gives its shortest sentence."""
        self.ranks = [0] * len(productions)
        """A nonterminal ranks above all the symbols of that production."""

        waiting: dict[int, list[_Waiting]] = {}
        agenda = [(head, index, iter(p), 0) for head in heads for index, p in enumerate(productions[head])]
        ready: list[tuple[int, int, int, int]] = []
        rank = 0
        while agenda or ready:
            for head, index, rest, total in agenda:
                for symbol in rest:
                    if lengths[symbol] == NO_SENTENCE:
                        waiting.setdefault(symbol, []).append((head, index, rest, total))
                        break
                    total += lengths[symbol]
                else:
                    heappush(ready, (total, rank, index, head))
            agenda = []
            while ready and not agenda:
                total, _, index, head = heappop(ready)
                if lengths[head] == NO_SENTENCE:
                    rank += 1
                    lengths[head] = total if total <= _LONGEST else _capped(total)
                    self.best[head], self.ranks[head] = index, rank
                    agenda = [
                        (user, number, rest, before + lengths[head])
                        for user, number, rest, before in waiting.pop(head, ())
                        if lengths[user] == NO_SENTENCE
                    ]

    def length(self, symbols: Sequence[int]) -> int:
        """The tokens in the shortest sentences of `symbols`, without the end of input."""
        return sum(self.lengths[symbol] for symbol in symbols) % _END_LENGTH

    def walk(self, symbols: Sequence[int], empty: bool = True) -> Iterator[int]:
        """The nodes of the trees of `symbols`, parents first; without `empty`, only those that hold a token."""
        productions, best, lengths = self.productions, self.best, self.lengths
        stack = list(reversed(symbols))
        while stack:
            symbol = stack.pop()
            if empty or lengths[symbol]:
                yield symbol
                if productions[symbol]:
                    stack += reversed(productions[symbol][best[symbol]])


def _capped(total: int) -> int:
    ends, tokens = divmod(total, _END_LENGTH)
    return min(ends, 1) * _END_LENGTH + min(tokens, _LONGEST)


def shortest_of(sets: Sets, rule: int) -> Shortest:
    """Right for `rule` alone. It looks only at the rules that could be part of something shorter than it has found."""
    productions = sets.cfg.productions

    def least(symbol: int) -> int:
        return _END_LENGTH if symbol == END else not sets.nullable[symbol]

    # Each entry has the fewest tokens that a sentence could have if it made use of this nonterminal.
    heap = [(least(rule), rule)]
    heads: dict[int, None] = {}
    while True:
        wanted = 4 * len(heads) + 4
        while heap and len(heads) < wanted:
            bound, head = heappop(heap)
            if head not in heads:
                heads[head] = None
                for production in productions[head]:
                    total = bound - least(head) + sum(map(least, production))
                    for symbol in production:
                        if productions[symbol] and symbol not in heads:
                            heappush(heap, (total, symbol))
        found = Shortest(sets.cfg, heads)
        if not heap or 0 <= found.lengths[rule] <= heap[0][0]:
            return found
