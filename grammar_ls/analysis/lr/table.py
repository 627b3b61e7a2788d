"""The ACTION and GOTO tables of the four LR methods."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.bitsets import overlap, union
from grammar_ls.analysis.cfg import END
from grammar_ls.analysis.lr.automaton import Automaton, State, lr0_automaton
from grammar_ls.analysis.lr.budget import LrBudget
from grammar_ls.analysis.lr.items import GOAL, Items
from grammar_ls.analysis.lr.lookaheads import lalr_automaton, lr1_states
from grammar_ls.budget import Progress

Method = Literal["lr0", "slr", "lalr", "lr1"]

TITLES: dict[Method, str] = {"lr0": "LR(0)", "slr": "SLR(1)", "lalr": "LALR(1)", "lr1": "LR(1)"}
"""Each class holds those before it."""


class Shift(NamedTuple):
    state: int


class Reduce(NamedTuple):
    head: int
    index: int  # type: ignore[assignment]


@dataclass(frozen=True)
class Accept:
    pass


Action = Shift | Reduce | Accept


class LrConflict(NamedTuple):
    state: int
    terminal: int
    actions: tuple[Action, ...]


class Row(NamedTuple):
    """The ACTION row of a state, as sets of terminals."""

    shifts: int
    reduce_on: tuple[int, ...]
    """For each complete item."""


class LrTable:
    """The ACTION and GOTO table of an automaton. A cell is computed when it is asked for."""

    def __init__(self, automaton: Automaton, method: Method) -> None:
        self.automaton = automaton
        self.method = method
        self.items, self.states = automaton
        self.cfg = cfg = self.items.cfg
        self.starts = {rule: state for state, rule in enumerate(self.items.start)}
        self._everything = union(cfg.bits[terminal] for terminal in cfg.terminals)
        self._last: tuple[State | None, Row] = None, Row(0, ())

    def row(self, state: int) -> Row:
        own = self.states[state]
        if self._last[0] is not own:
            self._last = own, Row(sum(map(self.cfg.bits.__getitem__, own.moves)), self._reduce_on(own))
        return self._last[1]

    def actions(self, state: int, terminal: int) -> tuple[Action, ...]:
        """A shift comes first, then the reductions by production number. More than one action is a conflict."""
        own, bit, (shifts, reduce_on) = self.states[state], self.cfg.bits[terminal], self.row(state)
        found: list[Action] = [Shift(own.moves[terminal])] if bit & shifts else []
        for item, tokens in zip(own.complete, reduce_on, strict=True):
            if tokens & bit:
                head, index = self.items.production[item]
                found.append(Accept() if head == GOAL else Reduce(head, index))
        return tuple(found)

    def goto(self, state: int, nonterminal: int) -> int:
        return self.states[state].moves[nonterminal]

    def expected(self, state: int) -> int:
        """The terminals that have an action."""
        shifts, reduce_on = self.row(state)
        return shifts | union(reduce_on)

    def clashes(self, state: int) -> int:
        """The terminals that have more than one action."""
        own = self.states[state]
        if len(own.complete) + bool(own.moves) < 2:
            return 0
        shifts, reduce_on = self.row(state)
        return overlap((shifts, *reduce_on))

    def conflicts(self, first: int = 0) -> Iterator[LrConflict]:
        """From state `first` on, by state and then alphabetically."""
        return (conflict for state in range(first, len(self.states)) for conflict in self.conflicts_in(state))

    def conflicts_in(self, state: int) -> Iterator[LrConflict]:
        clashes = self.clashes(state)
        for terminal in self.cfg.members(clashes) if clashes else ():
            yield LrConflict(state, terminal, self.actions(state, terminal))

    def _reduce_on(self, state: State) -> tuple[int, ...]:
        """The lookaheads of each complete item, by the method. Even LR(0) accepts only at the end of input."""
        if self.method in ("lalr", "lr1"):
            return state.reduce_on
        heads = (self.items.production[item][0] for item in state.complete)
        if self.method == "slr":
            return tuple(self.cfg.bits[END] if head == GOAL else self.items.follow[head] for head in heads)
        return tuple(self.cfg.bits[END] if head == GOAL else self._everything for head in heads)


def lr_table(analysis: Analysis, method: Method, start: int | None = None, progress: Progress | None = None) -> LrTable:
    """Raises `TooLarge`."""
    lr0 = lr0_automaton(Items(analysis, start), LrBudget(TITLES["lr0"], progress))
    return table_from(lr0, method, LrBudget(TITLES[method], progress))


def table_from(lr0: Automaton, method: Method, budget: LrBudget) -> LrTable:
    if method == "lr1":
        return LrTable(Automaton(lr0.items, list(lr1_states(lr0, budget))), method)
    return LrTable(lalr_automaton(lr0, budget) if method == "lalr" else lr0, method)
