"""The items of the augmented grammar, which are also the states of the NFA of viable prefixes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.cfg import Cfg, Choice
from grammar_ls.analysis.names import is_shown
from grammar_ls.analysis.sets.first import first_sets
from grammar_ls.analysis.sets.follow import follow_sets

COMPLETE = -1
"""What stands after the dot at the end of a production."""

GOAL = -2
"""The head of `S' → S`, which is added for each start rule."""


class Items:
    """An item is a number, and moving its dot adds 1. The goals come first, then the productions by their numbers.

    A production that derives no sentence has no items, since no parser could ever finish it.
    """

    def __init__(self, analysis: Analysis, start: int | None = None) -> None:
        self.cfg = cfg = analysis.cfg
        self.nullable = analysis.sets.nullable
        self.start = cfg.start if start is None else (start,)
        self.after: list[int] = []
        """The symbol after the dot, or COMPLETE."""
        self.production: list[Choice] = []
        """The nonterminal and the index of its production, or GOAL and the start rule."""
        self.initial: dict[int, list[int]] = {head: [] for head in cfg.nonterminals}
        """The items of each nonterminal that have the dot in front."""
        self.goals = [self._add((GOAL, rule), (rule,)) for rule in self.start]
        self.left_out: list[int] = []
        """The numbers of the productions that derive no sentence."""
        for (head, index), number in cfg.production_numbers.items():
            body = cfg.productions[head][index]
            if not all(analysis.productive[symbol] for symbol in body):
                self.left_out.append(number)
            elif is_shown(cfg, head, index):
                self.initial[head].append(self._add((head, index), body))

    def _add(self, production: Choice, body: Sequence[int]) -> int:
        first = len(self.after)
        self.after += [*body, COMPLETE]
        self.production += [production] * (len(body) + 1)
        return first

    def split(self, item: int, most: int) -> tuple[list[int], list[int]]:
        """The symbols before and after the dot, at most so many of each."""
        first = last = item
        while first > max(item - most, 0) and self.after[first - 1] != COMPLETE:
            first -= 1
        while last < item + most and self.after[last] != COMPLETE:
            last += 1
        return self.after[first:item], self.after[item:last]

    def closure(self, kernel: Iterable[int]) -> list[int]:
        """The kernel, and then every item that it leads to on ε."""
        after, initial = self.after, self.initial
        found = list(kernel)
        seen = set()
        for item in found:
            if (symbol := after[item]) in initial and symbol not in seen:
                seen.add(symbol)
                found += initial[symbol]
        return found

    def moves(self, item: int) -> Iterator[tuple[int | None, int]]:
        """The moves of the NFA, each with its symbol or None for ε."""
        if (symbol := self.after[item]) != COMPLETE:
            yield symbol, item + 1
            yield from ((None, target) for target in self.initial.get(symbol, ()))

    @cached_property
    def _pruned(self) -> Cfg:
        cfg = self.cfg
        productions = cfg.productions.copy()
        for head, initial in self.initial.items():
            productions[head] = tuple(cfg.productions[head][self.production[item][1]] for item in initial)
        return replace(cfg, productions=productions, start=self.start, known_users=None)

    @cached_property
    def _first(self) -> list[int]:
        return first_sets(self._pruned, self.nullable)[0].sets

    @cached_property
    def follow(self) -> list[int]:
        return follow_sets(self._pruned, self.nullable, self._first).sets

    @cached_property
    def first_of_rest(self) -> list[tuple[int, bool]]:
        """For each item `A → α • X β`: FIRST of β, and whether β is nullable."""
        found = []
        rest = (0, True)
        for symbol in reversed(self.after):
            found.append(rest)
            if symbol == COMPLETE:
                rest = (0, True)
            elif self.nullable[symbol]:
                rest = (self._first[symbol] | rest[0], rest[1])
            else:
                rest = (self._first[symbol], False)
        return found[::-1]

    @cached_property
    def set_cost(self) -> int:
        """The steps that one lookahead set counts for, by the memory that it can take."""
        return 1 + len(self.cfg.terminal_of_bit) // 512
