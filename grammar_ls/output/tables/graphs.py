"""One view of the item NFA and the three LR automata: states that list items, and moves between them."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from grammar_ls.analysis.lr.budget import LrBudget
from grammar_ls.analysis.lr.items import GOAL, Items
from grammar_ls.analysis.lr.lookaheads import closure_lookaheads
from grammar_ls.analysis.lr.table import TITLES, LrTable
from grammar_ls.text.prose import counted

_AROUND_DOT = 40
"""Symbols shown on each side of the dot. The items of a long production would otherwise grow with its square."""


class Graph(NamedTuple):
    title: str
    items: Items
    names: dict[int, str]
    size: int
    start: list[int]
    contents: Callable[[int], dict[int, int | None]]
    """The items of a state, kernel first, each with its lookaheads if the automaton has any."""
    moves: Callable[[int], Iterable[tuple[int | None, int]]]
    """Each with its symbol, or None for ε."""
    clashes: Callable[[int], int]

    def item_text(self, item: int, arrow: str = "→") -> str:
        before, after = self.items.split(item, _AROUND_DOT + 1)
        left, right = ([self.names[symbol] for symbol in part] for part in (before, after))
        if len(left) > _AROUND_DOT:
            left[0] = "…"
        if len(right) > _AROUND_DOT:
            right[-1] = "…"
        return " ".join([self.names[self.items.production[item][0]], arrow, *left, "•", *right])

    def tokens(self, tokens: int) -> list[str]:
        return [self.names[token] for token in self.items.cfg.members(tokens)]

    def symbol_text(self, symbol: int | None) -> str:
        return "ε" if symbol is None else self.names[symbol]

    @property
    def summary(self) -> str:
        moves = empty = 0
        for state in range(self.size):
            for symbol, _ in self.moves(state):
                moves, empty = moves + (symbol is not None), empty + (symbol is None)
        on_empty = f" on symbols and {empty:,} on ε" if empty else ""
        return f"{self.title} · {counted(self.size, 'state')} · {counted(moves, 'move')}{on_empty}"


def nfa_graph(items: Items, names: dict[int, str]) -> Graph:
    """Raises `TooLarge`. A state is an item, so only the moves can be many."""
    LrBudget("NFA").grow(sum(1 + len(items.initial.get(symbol, ())) for symbol in items.after), 0)
    size = len(items.after)
    return Graph("Item NFA", items, _with_goal(names), size, items.goals, lambda i: {i: None}, items.moves, lambda _: 0)


def lr_graph(table: LrTable, names: dict[int, str]) -> Graph:
    items, states = table.automaton

    def contents(number: int) -> dict[int, int | None]:
        state = states[number]
        if state.lookaheads:
            return {**closure_lookaheads(items, state.kernel, state.lookaheads)}
        return dict.fromkeys(items.closure(state.kernel))

    def moves(number: int) -> Iterable[tuple[int, int]]:
        return states[number].moves.items()

    title, start = f"{TITLES[table.method]} automaton", [*table.starts.values()]
    return Graph(title, items, _with_goal(names), len(states), start, contents, moves, table.clashes)


def _with_goal(names: dict[int, str]) -> dict[int, str]:
    taken, goal = set(names.values()), "S'"
    while goal in taken:
        goal += "'"
    return names | {GOAL: goal}
