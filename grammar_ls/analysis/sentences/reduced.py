"""The reduced grammar of a start rule: the same language, with no useless symbol and no end of input."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from math import inf

from grammar_ls.analysis.cfg import END, UNKNOWN, Cfg, Choice, Production
from grammar_ls.analysis.sentences.shortest import NO_SENTENCE, Shortest
from grammar_ls.analysis.sets.digraph import components
from grammar_ls.analysis.sets.sets import Sets
from grammar_ls.graphs import reached

FIRST_LETTER = 2
"""The numbers below are those of END and UNKNOWN."""


class ReducedGrammar:
    """Its terminals are called letters, to tell them from those of the `Cfg`. They are numbered before all else.

    A symbol that can hold the end of input has two nonterminals here: one for the sentences that do, after which
    nothing may come, and one for the others.
    """

    def __init__(
        self, sets: Sets, starts: Sequence[int], letters: Mapping[int, tuple[int, ...]], count: int, end: int = END
    ) -> None:
        """`letters` gives the letters that each terminal matches, of `count` letters in all.

        `end` is a terminal that stands for the end of input too, like Yapps's `token END: "$"`.
        """
        self.cfg = sets.cfg
        self.root = FIRST_LETTER + count
        self.productions: list[tuple[Production, ...]] = [()] * (self.root + 1)
        self.origins: dict[int, tuple[Choice | None, ...]] = {}
        """For each production of a nonterminal, the production of the `Cfg` that it comes from."""
        self.symbols: dict[int, int] = {}
        """For each nonterminal but the root, its symbol in the `Cfg`."""
        self._letters = letters
        self._numbers: dict[tuple[int, bool], int] = {}
        self._agenda: list[tuple[int, bool]] = []
        self._ends = {END, end}
        self._ending, self._vanishing = _reaching_the_end(sets, self._ends)
        roots = [(body, None) for start in starts for ended in (False, True) for body in self._bodies((start,), ended)]
        self._define(self.root, roots)
        while self._agenda:
            symbol, ended = self._agenda.pop()
            self._define(self._numbers[symbol, ended], self._productions_of(symbol, ended))
        self._drop_unproductive()
        self.shortest = Shortest(self, self.origins)
        self.empty = self.shortest.lengths[self.root] == NO_SENTENCE
        """The language has no sentence."""

    def _define(self, head: int, productions: Sequence[tuple[Production, Choice | None]]) -> None:
        productions = productions or [((UNKNOWN,), None)]
        self.productions[head] = tuple(body for body, _ in productions)
        self.origins[head] = tuple(origin for _, origin in productions)

    def _productions_of(self, symbol: int, ended: bool) -> list[tuple[Production, Choice | None]]:
        if self.cfg.is_terminal(symbol):
            return [((letter,), None) for letter in self._letters.get(symbol, ())]
        numbered = enumerate(self.cfg.productions[symbol])
        return [(body, (symbol, index)) for index, own in numbered for body in self._bodies(own, ended)]

    def _bodies(self, production: Production, ended: bool) -> Iterator[Production]:
        if not ended:
            yield tuple(self._number(symbol, False) for symbol in production)
            return
        for dot in reversed(range(len(production))):
            if (last := production[dot]) in self._ending:
                before = [self._number(symbol, False) for symbol in production[:dot]]
                yield (*before, *([] if last in self._ends else [self._number(last, True)]))
            if last not in self._vanishing:
                break

    def _number(self, symbol: int, ended: bool) -> int:
        if len(letters := self._letters.get(symbol, ())) == 1:
            return letters[0]
        if (symbol, ended) not in self._numbers:
            self._numbers[symbol, ended] = len(self.productions)
            self.symbols[len(self.productions)] = symbol
            self.productions.append(())
            self._agenda.append((symbol, ended))
        return self._numbers[symbol, ended]

    def _drop_unproductive(self) -> None:
        lengths = Shortest(self, self.origins).lengths
        for head, origins in self.origins.items():
            both = zip(self.productions[head], origins, strict=True)
            self._define(head, [own for own in both if all(lengths[symbol] != NO_SENTENCE for symbol in own[0])])

    def label(self, symbol: int) -> int | str:
        """What identifies a symbol in another grammar over the same letters: a letter's number, or a rule's key."""
        return self.cfg.keys[self.symbols[symbol]] if symbol in self.symbols else symbol

    @cached_property
    def components(self) -> list[list[int]]:
        """The groups of nonterminals that use each other, each after those that it uses. All can be reached."""
        uses = [[symbol for body in own for symbol in body if symbol >= self.root] for own in self.productions]
        return list(components(uses, [] if self.empty else [self.root]))

    @cached_property
    def nonterminals(self) -> list[int]:
        return sorted(symbol for component in self.components for symbol in component)

    @cached_property
    def longest(self) -> list[float]:
        """Of each symbol, the length of its longest sentence, which may be infinite."""
        longest: list[float] = [1] * len(self.productions)
        for component in self.components:
            members = set(component)
            bodies = [body for head in component for body in self.productions[head]]
            shapes = [(sum(s in members for s in b), sum(longest[s] for s in b if s not in members)) for b in bodies]
            most = max(length for _, length in shapes)
            grows = any((recurs and length) or (recurs > 1 and most) for recurs, length in shapes)
            for head in component:
                longest[head] = inf if grows else most
        return longest


def _reaching_the_end(sets: Sets, ends: set[int]) -> tuple[set[int], set[int]]:
    """The symbols whose sentences can hold the end of input, and those that can derive nothing else."""
    cfg = sets.cfg
    ending = set(reached(ends, cfg.users.__getitem__))
    vanishing = {*ends, *(symbol for symbol, nullable in enumerate(sets.nullable) if nullable)}
    found = list(ends)
    for symbol in found:
        for user in cfg.users[symbol] - vanishing:
            if any(map(vanishing.issuperset, cfg.productions[user])):
                vanishing.add(user)
                found.append(user)
    return ending, vanishing


def alphabet_of(cfg: Cfg) -> list[int]:
    """The terminals that productions use, in alphabetical order."""
    return cfg.members(sum(cfg.bits[terminal] for terminal in cfg.terminals if terminal != END))


def reduced(sets: Sets, starts: Sequence[int]) -> tuple[ReducedGrammar, dict[int, int]]:
    """The reduced grammar in which each terminal is a letter, and the terminal of each letter."""
    terminals = dict(enumerate(alphabet_of(sets.cfg), FIRST_LETTER))
    letters = {terminal: (letter,) for letter, terminal in terminals.items()}
    return ReducedGrammar(sets, starts, letters, len(letters)), terminals
