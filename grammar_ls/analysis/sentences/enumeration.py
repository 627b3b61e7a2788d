"""All the sentences of one length, by dynamic programming over symbols and lengths."""

from collections.abc import Generator, Iterator
from functools import cache
from itertools import islice, product

from grammar_ls.analysis.cfg import Production
from grammar_ls.analysis.sentences.reduced import ReducedGrammar
from grammar_ls.budget import Budget
from grammar_ls.graphs import reached

Word = str
"""A sentence with one character for each letter, so that joining and comparing are quick."""

_Steps = Generator[tuple[int, int], list[Word], list[Word]]
"""Yields each symbol and length whose sentences it needs, and is sent them. So nothing recurses."""


class Enumeration:
    def __init__(self, grammar: ReducedGrammar, budget: Budget, most: int | None = None) -> None:
        """Of each length, only the first `most` in alphabetical order are made."""
        self.grammar, self.budget, self.most = grammar, budget, most
        self.least, self.longest = grammar.shortest.lengths, grammar.longest
        self._known: dict[tuple[int, int], list[Word]] = {}
        self._split: dict[tuple[int, int], list[Word]] = {}
        self._chain = cache(lambda symbol: reached([symbol], self._units))
        """The nonterminals that a symbol derives with nothing beside them."""

    def of_length(self, length: int) -> list[Word]:
        """The grammar's sentences of this length, in alphabetical order."""
        if self.grammar.empty:
            return []
        calls = [self._words(self.grammar.root, length)]
        answer: list[Word] | None = None
        while calls:
            try:
                wanted = next(calls[-1]) if answer is None else calls[-1].send(answer)
            except StopIteration as end:
                calls.pop()
                answer = end.value
                continue
            self.budget.spend(2)
            if (answer := self._known.get(wanted)) is None:
                calls.append(self._words(*wanted))
        return answer or []

    def _words(self, symbol: int, length: int) -> _Steps:
        found: set[Word] = set()
        if not length:
            found = set() if self.least[symbol] else {""}
        elif symbol < self.grammar.root:
            found = {chr(symbol)} if length == 1 else set()
        else:
            for head in self._chain(symbol):
                if (head, length) not in self._split:
                    words: list[Word] = []
                    for body in self.grammar.productions[head]:
                        words += yield from self._sequence(body, length)
                    self._split[head, length] = self._first(set(words))
                found.update(self._split[head, length])
                self.budget.spend(1 + len(self._split[head, length]) // 8)
        self._known[symbol, length] = self._first(found)
        return self._known[symbol, length]

    def _units(self, head: int) -> Iterator[int]:
        """The nonterminals that can be all of a production of `head`."""
        for body in self.grammar.productions[head]:
            self.budget.spend(1)
            if len(needed := [own for own in body if self.least[own]]) <= 1:
                yield from (own for own in needed or body if own >= self.grammar.root)

    def _sequence(self, body: Production, length: int) -> _Steps:
        """The sentences of `body` that no one nonterminal of it derives alone. Those are found through `_chain`."""
        prefixes: dict[int, list[Word]] = {0: [""]}
        least_after = sum(self.least[symbol] for symbol in body)
        self.budget.spend(1)
        for dot, symbol in enumerate(body):
            least_after -= self.least[symbol]
            most_after = min(sum(self.longest[later] for later in body[dot + 1 :]), length)
            longer: dict[int, set[Word]] = {}
            for done, words in prefixes.items():
                most = min(length - done - least_after, self.longest[symbol], length - (symbol >= self.grammar.root))
                for own in range(max(self.least[symbol], length - done - int(most_after)), int(most) + 1):
                    if endings := (yield symbol, own):
                        count = len(words) * len(endings) if self.most is None else self.most
                        self.budget.spend(min(count, len(words) * len(endings)) * (4 + length // 64) // 8)
                        longer.setdefault(done + own, set()).update(
                            map("".join, islice(product(words, endings), count))
                        )
            if not (prefixes := {done: self._first(words) for done, words in longer.items()}):
                break
        return prefixes.get(length, [])

    def _first(self, words: set[Word]) -> list[Word]:
        return sorted(words)[: self.most]
