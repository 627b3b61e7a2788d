"""Sentences that are derived one choice at a time: at random, or so that they use a given production."""

from collections.abc import Callable, Sequence
from functools import cached_property
from heapq import heappop, heappush
from random import Random
from typing import NamedTuple

from grammar_ls.analysis.cfg import Choice
from grammar_ls.analysis.sentences.reduced import ReducedGrammar
from grammar_ls.budget import Budget

Chooser = Callable[[int, list[int]], int | None]
"""Given a nonterminal and the indices of its productions that are short enough, picks one. None means the shortest."""

_FREE_CHOICES = 40
"""Choices for each spare token. After those, the shortest way is taken, so that cycles of empty rules end."""


class Derivation(NamedTuple):
    letters: tuple[int, ...]
    choices: list[Choice]


class Form(NamedTuple):
    """A sentential form, and the choices that lead to it."""

    symbols: list[int]
    choices: list[Choice]


class _Use(NamedTuple):
    head: int
    production: int
    dot: int


class Deriver:
    def __init__(self, grammar: ReducedGrammar, budget: Budget, seed: int = 0) -> None:
        self.grammar, self.budget, self.random = grammar, budget, Random(seed)
        self.least = grammar.shortest.lengths
        self.extra = {
            head: [self.length(body) - self.least[head] for body in grammar.productions[head]]
            for head in grammar.nonterminals
        }
        """For each production, how much longer its shortest sentence is than its head's."""

    def length(self, symbols: Sequence[int]) -> int:
        """The length of their shortest sentence."""
        return sum(map(self.least.__getitem__, symbols))

    @cached_property
    def _uses(self) -> dict[int, list[_Use]]:
        uses: dict[int, list[_Use]] = {}
        for head in self.grammar.nonterminals:
            for index, body in enumerate(self.grammar.productions[head]):
                for dot, symbol in enumerate(body):
                    uses.setdefault(symbol, []).append(_Use(head, index, dot))
        return uses

    @cached_property
    def _shortest_use(self) -> dict[int, _Use | None]:
        """Of each nonterminal, its use in a shortest sentence that needs it (Dijkstra's algorithm)."""
        found: dict[int, _Use | None] = {}
        heap: list[tuple[int, int, tuple[_Use, ...]]] = [(0, self.grammar.root, ())]
        while heap:
            extra, head, use = heappop(heap)
            if head not in found:
                found[head] = use[0] if use else None
                for index, body in enumerate(self.grammar.productions[head]):
                    for dot, symbol in enumerate(body):
                        if symbol in self.extra and symbol not in found:
                            heappush(heap, (extra + self.extra[head][index], symbol, (_Use(head, index, dot),)))
        return found

    def form_with(self, choice: Choice, detours: int = 0) -> Form:
        """A form that uses this production. The first `detours` steps up from it are random, and the rest shortest."""
        head, index = choice
        before: list[int] = []
        after, choices = list(self.grammar.productions[head][index]), [choice]
        while head != self.grammar.root:
            use = self.random.choice(self._uses[head]) if len(choices) <= detours else self._shortest_use[head]
            assert use
            head, index, dot = use
            body = self.grammar.productions[head][index]
            before += reversed(body[:dot])
            after += body[dot + 1 :]
            choices.append((head, index))
        self.budget.spend(len(choices))
        return Form([*reversed(before), *after], choices)

    def finish(self, form: Form, spare: int, choose: Chooser) -> Derivation:
        """Derive a sentence from `form` that has at most `spare` tokens more than its shortest."""
        productions, best = self.grammar.productions, self.grammar.shortest.best
        letters: list[int] = []
        choices, free = form.choices.copy(), _FREE_CHOICES * (spare + 1)
        stack, left = self._shared(form.symbols, spare), 0
        while stack:
            symbol, share = stack.pop()
            left += share
            if not productions[symbol]:
                letters.append(symbol)
                continue
            index = None
            if len(productions[symbol]) > 1 and (free := free - 1) > 0:
                index = choose(symbol, [index for index, extra in enumerate(self.extra[symbol]) if extra <= left])
            index = best[symbol] if index is None else index
            choices.append((symbol, index))
            left -= self.extra[symbol][index]
            if productions[symbol][index]:
                stack += self._shared(productions[symbol][index], left)
                left = 0
            self.budget.spend(2 + len(productions[symbol]) // 8)
        return Derivation(tuple(letters), choices)

    def _shared(self, symbols: Sequence[int], spare: int) -> list[tuple[int, int]]:
        """The symbols, last first, each with a random share of the spare tokens. One passes on what it leaves."""
        shares = [0] * len(symbols)
        growing = [at for at, own in enumerate(symbols) if self.grammar.longest[own] > self.least[own]] if spare else []
        while spare and growing:
            # Whole shares let a sentence go deep, where even ones would be spent on the loosest operators.
            share = spare if self.random.random() < 0.6 else self.random.randint(1, spare)
            shares[self.random.choice(growing)] += share
            spare -= share
        if symbols:
            shares[0] += spare
        return list(zip(reversed(symbols), reversed(shares), strict=True))

    def at_random(self, head: int, fitting: list[int]) -> int:
        """A `Chooser` that favours the productions that are longer than the shortest, or can become so."""
        index = self.random.choice(fitting)
        longest = sum(map(self.grammar.longest.__getitem__, self.grammar.productions[head][index]))
        return index if longest > self.least[head] else self.random.choice(fitting)
