"""The grammar as the search for an ambiguity reads it: with direct left recursion as a loop.

`A -> A α | β` is read as `A -> β tail`, `tail -> α tail | ε`. How often a rule recurs is then chosen when the next
token is known. To guess it beforehand, for each of ten levels of precedence, would take 2^10 guesses and more.
"""

from itertools import combinations, takewhile
from typing import NamedTuple

from grammar_ls.analysis.cfg import Production
from grammar_ls.analysis.explain.contexts import Contexts
from grammar_ls.analysis.sets.digraph import solve

_COMPARED = 30
"""Productions of one rule whose pairs are compared."""


class Opening(NamedTuple):
    """One way to expand a symbol."""

    number: int | None
    """The index of the rule's production. None ends a tail."""
    symbols: Production
    first: int
    nullable: bool


class Tails:
    """Symbols from `size` on are tails. Each list here has entries for them too."""

    def __init__(self, contexts: Contexts, clashing: list[int]) -> None:
        """`clashing` are the nonterminals that have conflicts."""
        self.contexts, sets = contexts, contexts.sets
        productions = contexts.productions
        self.size = len(productions)
        self.rules = [head for head in sorted(sets.cycles) if any(own[:1] == (head,) for own in productions[head])]
        """The rule of each tail."""
        self.tails = {head: self.size + at for at, head in enumerate(self.rules)}
        first = sets.first + [0] * len(self.rules)
        self.sets = sets._replace(first=first, nullable=sets.nullable + [True] * len(self.rules))
        for head, tail in self.tails.items():
            for production in productions[head]:
                first[tail] |= sets.first_of(production[1:])[0] if production[:1] == (head,) else 0
        self.lengths = contexts.shortest.lengths + [0] * len(self.rules)
        self.ranks = contexts.shortest.ranks + [contexts.shortest.ranks[head] for head in self.rules]
        self._options: dict[int, list[Opening]] = {}
        self.extenders = self._extenders(clashing)
        """A guess at the tokens with which a sentence of each symbol can go on to a longer one."""

    def options(self, symbol: int) -> list[Opening]:
        if symbol not in self._options:
            self._options[symbol] = [Opening(n, body, *self.sets.first_of(body)) for n, body in self._bodies(symbol)]
        return self._options[symbol]

    def _bodies(self, symbol: int) -> list[tuple[int | None, Production]]:
        head = self.rules[symbol - self.size] if symbol >= self.size else symbol
        own, tail = enumerate(self.contexts.productions[head]), self.tails.get(head)
        if tail is None:
            return list(own)
        if symbol == head:
            return [(number, (*body, tail)) for number, body in own if body[:1] != (head,)]
        return [(None, ()), *((number, (*body[1:], tail)) for number, body in own if body[:1] == (head,))]

    def _extenders(self, clashing: list[int]) -> list[int]:
        """What begins a nullable ending, or the rest of an alternative that another one is a prefix of."""
        productions, nullable, first = self.contexts.productions, self.sets.nullable, self.sets.first
        base = [tokens if empty else 0 for tokens, empty in zip(first, nullable, strict=True)]
        endings: list[list[int]] = [[] for _ in base]
        for head in self.contexts.depths:
            for production in productions[head]:
                for symbol in reversed(production):
                    if productions[symbol]:
                        endings[head].append(symbol)
                    if not nullable[symbol]:
                        break
        for head, tail in self.tails.items():
            endings[tail] = [symbol for own in productions[head] if own[:1] == (head,) for symbol in own[-1:]]
            endings[head].append(tail)
        for head in clashing:
            for pair in combinations(productions[head][:_COMPARED], 2):
                shared = sum(takewhile(bool, map(int.__eq__, *pair)))
                (one, one_ends), (other, other_ends) = (self.sets.first_of(own[shared:]) for own in pair)
                base[head] |= -1 if one & other else other * one_ends | one * other_ends
        return solve(base, endings).sets
