"""Parsing tables as rows of cells, which text, Markdown, JSON and the report all show."""

from collections.abc import Callable, Collection, Sequence
from functools import cache, reduce
from operator import or_
from typing import NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.cfg import UNKNOWN
from grammar_ls.analysis.decisions.decisions import decisions_of
from grammar_ls.analysis.ll.table import ll1_row
from grammar_ls.analysis.lr.items import Items
from grammar_ls.analysis.lr.resolution import ResolvedTable
from grammar_ls.analysis.lr.table import TITLES, Action, LrTable, Reduce, Shift
from grammar_ls.text.prose import counted, listed

Cells = dict[int, list[str]]
"""The entries of each filled cell of a row, by the symbol of its column. More than one is a conflict."""

SYNC = "sync"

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
    settled: Callable[[int], Collection[int]]
    """The columns of a row whose conflict the file settles. Such a cell holds only what the parser takes."""

    @property
    def columns(self) -> list[int]:
        return [*self.terminals, *self.nonterminals]

    def by_entry(self, row: int) -> dict[tuple[str, ...], list[int]]:
        """A row without its empty cells: each distinct cell, with the columns that hold it."""
        found: dict[tuple[str, ...], list[int]] = {}
        for symbol, cell in self.cells(row).items():
            found.setdefault(tuple(cell), []).append(symbol)
        return found

    def texts(self, row: int) -> dict[int, str]:
        """Each filled cell as it is printed: `3/4!` for a conflict, and `3*` where the file settles one."""
        settled = self.settled(row)
        return {
            symbol: "/".join(cell) + ("*" if symbol in settled else "!" * (len(cell) > 1))
            for symbol, cell in self.cells(row).items()
        }

    @property
    def summary(self) -> str:
        conflicts = f"{counted(self.conflicts, 'cell')} with a conflict" if self.conflicts else "no conflicts"
        return f"{self.title} table · {counted(len(self.rows), 'state' if self.corner else 'row')} · {conflicts}"


def ll1_grid(analysis: Analysis, names: dict[int, str], sync: bool = False) -> Grid:
    """With `sync`, an empty cell whose token can follow the row's nonterminal holds `sync`."""
    cfg, sets, decisions = analysis.cfg, analysis.sets, decisions_of(analysis)

    @cache
    def winners(head: int) -> dict[int, int | None]:
        contested = cfg.members(sets.clashes(head)) if decisions.stated else ()
        return {token: won[0] for token in contested if (won := decisions.winner(head, token))}

    def cells(head: int) -> Cells:
        row = ll1_row(sets, head) | {token: (index,) for token, index in winners(head).items() if index is not None}
        found = {token: [str(cfg.production_numbers[head, index]) for index in cell] for token, cell in row.items()}
        return found | {token: [SYNC] for token in cfg.members(sets.follow[head] if sync else 0) if token not in row}

    def filled(head: int) -> int:
        predicted = (sets.predict(head, body) for body in cfg.productions[head])
        return reduce(or_, predicted, sets.follow[head] if sync else 0).bit_count()

    rows = cfg.nonterminals
    settled = sum(len(winners(head)) for head in rows)
    conflicts = sum(sets.clashes(head).bit_count() for head in rows) - settled
    notes = [_INCOMPLETE] * analysis.grammar.broken + _settled_note(settled)
    if climbed := [names[rule] for rule in analysis.left_recursive if rule not in decisions.open_cycles]:
        notes.append(f"The operators of {listed(climbed)} are read by precedence climbing, and not from this table.")
    if recursive := [names[rule] for rule in analysis.left_recursive if rule in decisions.open_cycles]:
        notes.append(f"No predictive parser can use this table, because of the left recursion in {listed(recursive)}.")
    if sync:
        notes.append(f"After an error, a parser gives up a row's rule at a token marked {SYNC}, and skips the others.")
    return Grid("LL(1)", "", rows, names.__getitem__, cells, filled, cfg.terminals, [], conflicts, notes, winners)


def lr_grid(table: LrTable) -> Grid:
    resolved = table if isinstance(table, ResolvedTable) else ResolvedTable(table)
    cfg, states, table = table.cfg, range(len(table.states)), resolved.unresolved

    def entry(action: Action) -> str:
        if isinstance(action, Reduce):
            return f"r{cfg.production_numbers[action]}"
        return f"s{action.state}" if isinstance(action, Shift) else "acc"

    def cells(state: int) -> Cells:
        tokens = cfg.members(table.expected(state))
        row = {token: [*map(entry, resolved.actions(state, token))] or ["err"] for token in tokens}
        moves = table.states[state].moves.items()
        return row | {symbol: [str(to)] for symbol, to in moves if not cfg.bits[symbol] and symbol != UNKNOWN}

    def filled(state: int) -> int:
        return table.expected(state).bit_count()

    def settled(state: int) -> set[int]:
        return set(cfg.members(resolved.settled(state)))

    conflicts = sum(resolved.clashes(state).bit_count() for state in states)
    notes = _settled_note(sum(resolved.settled(state).bit_count() for state in states)) + item_notes(table.items)
    if conflicts and cfg.grammar.notation.bottom_up:
        notes.append("`parse --method lr` takes the first entry of a conflict, as yacc does.")
    title = TITLES[table.method]
    return Grid(title, "state", states, str, cells, filled, cfg.terminals, cfg.nonterminals, conflicts, notes, settled)


def _settled_note(cells: int) -> list[str]:
    return [f"The file settles the conflict of {counted(cells, 'cell')}, marked *."] * bool(cells)


def item_notes(items: Items) -> list[str]:
    """What a reader needs to know of the grammar that the items belong to."""
    notes = [_INCOMPLETE] if items.cfg.grammar.broken else []
    if len(items.start) > 1:
        notes.append(f"Each start rule has a first state of its own: {listed([*map(items.cfg.spell, items.start)])}.")
    if numbers := [str(number) for number in items.left_out]:
        notes.append(f"Left out for deriving no sentence: production{'s' * (len(numbers) > 1)} {listed(numbers)}.")
    return notes
