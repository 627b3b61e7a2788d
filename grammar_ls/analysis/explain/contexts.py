"""Where a nonterminal can stand in the derivation of a whole sentence."""

from collections.abc import Iterator
from dataclasses import replace
from heapq import heappop, heappush
from typing import NamedTuple

from grammar_ls.analysis.cfg import UNKNOWN, Production
from grammar_ls.analysis.sentences.shortest import NO_SENTENCE, Shortest
from grammar_ls.analysis.sets.first import first_sets
from grammar_ls.analysis.sets.follow import follow_sets
from grammar_ls.analysis.sets.sets import Sets


class Use(NamedTuple):
    """A mention of a nonterminal: the symbol at `dot` in production `number` of `head`."""

    head: int
    number: int
    dot: int
    before: int
    """The fewest tokens that stand before it in the production."""


class Contexts:
    """The reduced grammar: it leaves out every production that is part of no sentence."""

    def __init__(self, sets: Sets) -> None:
        self.cfg = cfg = sets.cfg
        self.shortest = Shortest(cfg, range(len(cfg.productions)))
        self.uses: list[list[Use]] = [[] for _ in cfg.productions]
        self.depths: dict[int, int] = {}
        """Of each nonterminal that is part of a sentence: the fewest tokens that come before it."""
        self._ways_in: dict[int, Use | None] = {}
        self._reach()
        self.sets = self._reduced(sets)
        """A production that is left out keeps its index, and holds only UNKNOWN."""
        self.productions = self.sets.cfg.productions
        self._firsts: dict[int, list[tuple[int, bool]]] = {}
        self._afters: dict[tuple[int, int], list[tuple[int, bool]]] = {}

    def _reach(self) -> None:
        """Dijkstra's algorithm. Of two ways in with as many tokens before, it takes the one with fewer after."""
        productions, lengths, depths = self.cfg.productions, self.shortest.lengths, self.depths
        heap = [(0, 0, rule) for rule in sorted(self.cfg.start) if lengths[rule] != NO_SENTENCE]
        known = {rule: (0, 0, rule) for _, _, rule in heap}
        self._ways_in = dict.fromkeys(known)
        while heap:
            depth, after, head = heappop(heap)
            if head in depths:
                continue
            depths[head] = depth
            for number, production in enumerate(productions[head]):
                own = [lengths[symbol] for symbol in production]
                before, total = 0, sum(own)
                for dot, symbol in enumerate(() if NO_SENTENCE in own else production):
                    if productions[symbol]:
                        self.uses[symbol].append(use := Use(head, number, dot, before))
                        entry = (depth + before, after + total - before - own[dot], symbol)
                        if symbol not in known or entry < known[symbol]:
                            known[symbol], self._ways_in[symbol] = entry, use
                            heappush(heap, entry)
                    before += own[dot]

    def _reduced(self, sets: Sets) -> Sets:
        cfg, lengths = self.cfg, self.shortest.lengths
        if len(self.depths) == sum(map(bool, cfg.productions)) and not cfg.users[UNKNOWN]:
            return sets
        productions = [
            tuple(
                production if head in self.depths and all(lengths[s] != NO_SENTENCE for s in production) else (UNKNOWN,)
                for production in own
            )
            for head, own in enumerate(cfg.productions)
        ]
        reduced = replace(cfg, productions=productions, known_users=None)
        first, cycles = first_sets(reduced, sets.nullable)
        return Sets(reduced, sets.nullable, first.sets, follow_sets(reduced, sets.nullable, first.sets).sets, cycles)

    def firsts(self, head: int) -> list[tuple[int, bool]]:
        """FIRST of each production, and whether it is nullable."""
        if head not in self._firsts:
            self._firsts[head] = [self.sets.first_of(production) for production in self.productions[head]]
        return self._firsts[head]

    def after(self, use: Use) -> tuple[int, bool]:
        """FIRST of the rest of its production, and whether that is nullable."""
        if (key := use[:2]) not in self._afters:
            found = self._afters[key] = [(0, True)]
            for symbol in reversed(self.productions[use.head][use.number]):
                first, nullable = found[-1] if self.sets.nullable[symbol] else (0, False)
                found.append((first | self.sets.first[symbol], nullable))
        return self._afters[key][-2 - use.dot]

    def next_after(self, use: Use) -> int:
        """The tokens that can come after it."""
        first, nullable = self.after(use)
        return first | self.sets.follow[use.head] if nullable else first

    def way_in(self, nonterminal: int) -> Iterator[Use]:
        """The uses that lead to it after the fewest tokens, from it up to a start rule."""
        while use := self._ways_in[nonterminal]:
            yield use
            nonterminal = use.head

    def left_of(self, use: Use) -> Production:
        return self.productions[use.head][use.number][: use.dot]

    def right_of(self, use: Use) -> Production:
        return self.productions[use.head][use.number][use.dot + 1 :]
