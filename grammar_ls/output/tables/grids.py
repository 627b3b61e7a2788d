"""Parsing tables as rows of cells, which text, Markdown, JSON and the report all show."""

from collections.abc import Callable, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.cfg import UNKNOWN
from grammar_ls.analysis.ll.table import ll1_row
from grammar_ls.analysis.lr.items import Items
from grammar_ls.analysis.lr.table import TITLES, Action, LrTable, Reduce, Shift
from grammar_ls.checks.phrases import counted, listed

Cells = dict[int, list[str]]
"""The entries of each filled cell of a row, by the symbol of its column. More than one is a conflict."""

_INCOMPLETE = "Some text could not be read, so this is incomplete."


class Grid(NamedTuple):
    """A parsing table for display. A row is made on demand, as a table can be far larger than its automaton."""

    title: str
    corner: str
    rows: Sequence[int]
    """Nonterminals or states."""
    label: Callable[[int], str]
    cells: Callable[[int], Cells]
    filled: Callable[[int], int]
    """How many terminals have a cell in a row. It costs far less than `cells`."""
    terminals: list[int]
    nonterminals: list[int]
    """The columns of GOTO."""
    conflicts: int
    """The cells that have more than one entry."""
    notes: list[str]

    @property
    def columns(self) -> list[int]:
        return [*self.terminals, *self.nonterminals]

    def by_entry(self, row: int) -> dict[tuple[str, ...], list[int]]:
        """A row without its empty cells: each distinct cell, with the columns that hold it."""
        found: dict[tuple[str, ...], list[int]] = {}
        for symbol, cell in self.cells(row).items():
            found.setdefault(tuple(cell), []).append(symbol)
        return found

    @property
    def summary(self) -> str:
        conflicts = f"{counted(self.conflicts, 'cell')} with a conflict" if self.conflicts else "no conflicts"
        return f"{self.title} table · {counted(len(self.rows), 'state' if self.corner else 'row')} · {conflicts}"


def ll1_grid(analysis: Analysis, names: dict[int, str]) -> Grid:
    cfg, sets = analysis.cfg, analysis.sets

    def cells(head: int) -> Cells:
        row = ll1_row(sets, head).items()
        return {token: [str(cfg.production_numbers[head, index]) for index in cell] for token, cell in row}

    def filled(head: int) -> int:
        return reduce(or_, (sets.predict(head, body) for body in cfg.productions[head])).bit_count()

    conflicts = sum(sets.clashes(head).bit_count() for head in cfg.nonterminals)
    notes = [_INCOMPLETE] if analysis.grammar.broken else []
    if recursive := [names[rule] for rule in analysis.left_recursive]:
        notes.append(f"No predictive parser can use this table, because of the left recursion in {listed(recursive)}.")
    return Grid("LL(1)", "", cfg.nonterminals, names.__getitem__, cells, filled, cfg.terminals, [], conflicts, notes)


def lr_grid(table: LrTable) -> Grid:
    cfg, states = table.cfg, range(len(table.states))

    def entry(action: Action) -> str:
        if isinstance(action, Reduce):
            return f"r{cfg.production_numbers[action]}"
        return f"s{action.state}" if isinstance(action, Shift) else "acc"

    def cells(state: int) -> Cells:
        row = {token: [*map(entry, table.actions(state, token))] for token in cfg.members(table.expected(state))}
        moves = table.states[state].moves.items()
        return row | {symbol: [str(to)] for symbol, to in moves if not cfg.bits[symbol] and symbol != UNKNOWN}

    def filled(state: int) -> int:
        return table.expected(state).bit_count()

    conflicts = sum(table.clashes(state).bit_count() for state in states)
    title, notes = TITLES[table.method], item_notes(table.items)
    return Grid(title, "state", states, str, cells, filled, cfg.terminals, cfg.nonterminals, conflicts, notes)


def item_notes(items: Items) -> list[str]:
    """What a reader needs to know of the grammar that the items belong to."""
    notes = [_INCOMPLETE] if items.cfg.grammar.broken else []
    if len(items.start) > 1:
        notes.append(f"Each start rule has a first state of its own: {listed([*map(items.cfg.spell, items.start)])}.")
    if numbers := [str(number) for number in items.left_out]:
        notes.append(f"Left out for deriving no sentence: production{'s' * (len(numbers) > 1)} {listed(numbers)}.")
    return notes
