"""A deterministic automaton of viable prefixes, and the subset construction that gives the LR(0) one."""

from collections.abc import Sequence
from typing import NamedTuple

from grammar_ls.analysis.lr.budget import LrBudget
from grammar_ls.analysis.lr.items import COMPLETE, Items


class State(NamedTuple):
    kernel: tuple[int, ...]
    moves: dict[int, int]
    """The next state for each symbol, in the order in which the items name them."""
    complete: tuple[int, ...]
    """The items that have the dot at the end, ascending."""
    origin: tuple[int, int] | None
    """The state before this one on a shortest way here, and the symbol between them."""
    lookaheads: tuple[int, ...] = ()
    """A set for each item of the kernel. An LR(0) state has none."""
    reduce_on: tuple[int, ...] = ()
    """A set for each complete item."""


class Automaton(NamedTuple):
    """States are numbered breadth first, as textbooks do. Each start rule has one of the first."""

    items: Items
    states: Sequence[State]

    def prefix(self, state: int) -> list[int]:
        """A shortest stack of symbols that leads to a state."""
        symbols = []
        while origin := self.states[state].origin:
            state, symbol = origin
            symbols.append(symbol)
        return symbols[::-1]


def lr0_automaton(items: Items, budget: LrBudget) -> Automaton:
    after = items.after
    found: list[tuple[tuple[int, ...], tuple[int, int] | None]] = [((goal,), None) for goal in items.goals]
    numbers = {kernel: number for number, (kernel, _) in enumerate(found)}
    states: list[State] = []
    for kernel, origin in found:
        closure = items.closure(kernel)
        groups: dict[int, list[int]] = {}
        for item in closure:
            groups.setdefault(after[item], []).append(item + 1)
        complete = tuple(sorted(item - 1 for item in groups.pop(COMPLETE, ())))
        moves = {}
        for symbol, moved in groups.items():
            target = tuple(sorted(moved))
            moves[symbol] = number = numbers.setdefault(target, len(found))
            if number == len(found):
                found.append((target, (len(states), symbol)))
        states.append(State(kernel, moves, complete, origin))
        budget.grow(len(closure), len(found))
    return Automaton(items, states)
