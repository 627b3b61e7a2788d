"""Which of LR(0), SLR(1), LALR(1) and LR(1) a grammar is."""

from collections.abc import Iterator
from typing import NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.lr.automaton import Automaton, State, lr0_automaton
from grammar_ls.analysis.lr.budget import LrBudget, TooLarge
from grammar_ls.analysis.lr.items import Items
from grammar_ls.analysis.lr.lookaheads import lr1_states
from grammar_ls.analysis.lr.table import TITLES, LrConflict, LrTable, Method, Shift, table_from
from grammar_ls.analysis.lr.tool import as_built
from grammar_ls.budget import Progress


class Membership(NamedTuple):
    """Whether a grammar is in one LR class."""

    method: Method
    holds: bool | None
    """None if it could not be decided."""
    table: LrTable | None = None
    """The table that decided it, which may be that of another method, or only its first states."""
    conflict: LrConflict | None = None
    doubt: str = ""
    """Why it could not be decided."""


def lr_classes(analysis: Analysis, progress: Progress | None = None, steps: int | None = None) -> Iterator[Membership]:
    """From the smallest class to the largest, building no more than the answers need. `steps` lowers the limit."""
    for found in _constructed(analysis, progress, steps):
        if found.holds and analysis.grammar.broken:
            yield found._replace(holds=None, doubt="some text could not be read")
        elif found.holds is None and found.method == "lr1" and analysis.ll1:
            yield Membership("lr1", True)  # Every LL(1) grammar is.
        else:
            yield found


def tool_classes(
    analysis: Analysis, progress: Progress | None = None, steps: int | None = None
) -> Iterator[Membership]:
    """The classes of the productions that the file's own tool builds. The tables have their own symbol numbers."""
    try:
        return lr_classes(as_built(analysis), progress, steps)
    except TooLarge as stop:
        return iter([Membership(method, None, doubt=str(stop)) for method in TITLES])


def _constructed(analysis: Analysis, progress: Progress | None, steps: int | None) -> Iterator[Membership]:
    if not analysis.grammar.rules:
        yield from (Membership(method, None, doubt="there are no rules") for method in TITLES)
        return
    try:
        lr0 = lr0_automaton(Items(analysis), LrBudget(TITLES["lr0"], progress, steps))
    except TooLarge as stop:
        yield from (Membership(method, None, doubt=str(stop)) for method in TITLES)
        return
    last = Membership("lr0", None)
    for method, title in TITLES.items():
        try:
            last = (
                last._replace(method=method) if last.holds else _decide(lr0, method, LrBudget(title, progress, steps))
            )
        except TooLarge as stop:
            last = _inherited(last, method) or Membership(method, None, doubt=str(stop))
        yield last


def _decide(lr0: Automaton, method: Method, budget: LrBudget) -> Membership:
    if method != "lr1":
        table = table_from(lr0, method, budget)
        conflict = next(table.conflicts(), None)
        return Membership(method, conflict is None, table, conflict)
    states: list[State] = []
    table = LrTable(Automaton(lr0.items, states), method)
    for state in lr1_states(lr0, budget):
        states.append(state)
        if conflict := next(table.conflicts(len(states) - 1), None):
            return Membership(method, False, table, conflict)
    return Membership(method, True, table)


def _inherited(smaller: Membership, method: Method) -> Membership | None:
    """Merging LR(1) states never makes a shift/reduce conflict, so one in the LALR(1) table was there before."""
    if method == "lr1" and smaller.table:
        for conflict in smaller.table.conflicts():
            if isinstance(conflict.actions[0], Shift):
                return Membership(method, False, smaller.table, conflict)
    return None
