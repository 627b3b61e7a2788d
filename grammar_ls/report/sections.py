"""What the report says of the rules, the tables and the automata, cut to a size that a browser shows well."""

from collections.abc import Container, Iterator, Sequence
from functools import reduce
from itertools import accumulate, islice
from operator import or_
from typing import NamedTuple

from markupsafe import Markup

from grammar_ls import limits
from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.bitsets import union
from grammar_ls.analysis.cfg import Choice
from grammar_ls.analysis.decisions.decisions import Decisions, decisions_of
from grammar_ls.analysis.lr.budget import LrBudget, TooLarge
from grammar_ls.analysis.lr.classes import Membership
from grammar_ls.analysis.lr.resolution import ResolvedTable
from grammar_ls.analysis.lr.table import TITLES, LrTable, Method, table_from
from grammar_ls.analysis.names import is_shown
from grammar_ls.grammar.model import Place
from grammar_ls.output.tables.automata import automaton_lines, item_lines
from grammar_ls.output.tables.graphs import Graph, lr_graph, nfa_graph
from grammar_ls.output.tables.grids import Grid
from grammar_ls.report.drawing import drawn
from grammar_ls.report.railroads import Railroad, railroad_of

MOST_STATES = 300
"""The most states of an LR table or automaton that is shown."""

_MOST_ITEMS = 10_000
_MOST_DRAWN_STATES = 60
_MOST_DRAWN_MOVES = 200
_MOST_PRODUCTIONS = 200
"""The most productions shown of one rule, with its groups and loops."""

_MOST_FILLED = 300_000
"""The most filled cells shown of one table."""

_MOST_CELLS = 8_000
_MOST_COLUMNS = 60
"""A table with more cells or columns is listed by entry."""


class Production(NamedTuple):
    number: int
    head: int
    body: tuple[int, ...]
    predict: int
    clashes: int
    """The tokens on which it is in a conflict that nothing settles."""
    place: Place
    untried: bool


class RuleCard(NamedTuple):
    rule: int
    railroad: Railroad | None
    productions: list[Production]
    left_out: int
    settled_recursion: bool


def rule_cards(analysis: Analysis, untried: Container[Choice]) -> Iterator[RuleCard]:
    cfg, sets, decisions = analysis.cfg, analysis.sets, decisions_of(analysis)
    for rule in cfg.rules[: limits.REPORT_RULES]:
        heads = [rule, *cfg.helpers_of(rule)]
        every = (
            Production(
                cfg.production_numbers[head, at],
                head,
                body,
                tokens,
                tokens & clashes,
                cfg.place(head, at),
                (head, at) in untried,
            )
            for head in heads
            for clashes in [_open_clashes(decisions, head)]
            for at, body in enumerate(cfg.productions[head])
            if is_shown(cfg, head, at)
            for tokens in [sets.predict(head, body)]
        )
        shown = list(islice(every, _MOST_PRODUCTIONS))
        left_out = max(sum(len(cfg.productions[head]) for head in heads) - _MOST_PRODUCTIONS, 0)
        yield RuleCard(rule, railroad_of(cfg, rule), shown, left_out, bool(decisions.recursion(rule)))


def _open_clashes(decisions: Decisions, head: int) -> int:
    """The tokens on which a nonterminal cannot choose, less those that a decision settles."""
    clashes = decisions.sets.clashes(head)
    if not (clashes and decisions.stated):
        return clashes
    still_open = union(conflict.tokens for conflict in decisions.open_conflicts.get(head, ()))
    if decisions.recursion(head):
        return reduce(or_, (own.tokens for own in decisions.open_hidden if own.rule == head), still_open)
    return clashes & ~union(conflict.tokens for conflict in decisions.conflicts.get(head, ())) | still_open


class DecisionRow(NamedTuple):
    rule: int
    directive: str
    place: Place


def decision_rows(analysis: Analysis) -> list[DecisionRow]:
    """Each rule that has a settled conflict, with what settles it."""
    cfg, decisions = analysis.cfg, decisions_of(analysis)
    settled = dict.fromkeys((cfg.owner(symbol), settlement) for symbol, settlement in decisions.settled)
    return [
        DecisionRow(rule, decisions.describe(settlement), next(iter(decisions.places(settlement)), cfg.place(rule)))
        for rule, settlement in islice(settled, limits.REPORT_RULES)
    ]


class TableView(NamedTuple):
    method: str
    grid: Grid
    rows: list[int]

    @property
    def wide(self) -> bool:
        columns = len(self.grid.columns)
        return columns > _MOST_COLUMNS or columns * len(self.rows) > _MOST_CELLS


def table_view(method: str, grid: Grid, rows: Sequence[int]) -> TableView:
    """A view of as many of these rows as fit the limit on filled cells."""
    totals = accumulate(map(grid.filled, rows), initial=0)
    return TableView(method, grid, [row for row, before in zip(rows, totals, strict=False) if before < _MOST_FILLED])


def small_tables(memberships: list[Membership]) -> dict[Method, LrTable]:
    """The table of each LR method, where it is small enough to show."""
    lr0 = memberships[0].table
    if not lr0 or len(lr0.states) > MOST_STATES:
        return {}
    tables: dict[Method, LrTable] = {}
    for method, title in TITLES.items():
        try:
            table = table_from(lr0.automaton, method, LrBudget(title, steps=10 * _MOST_ITEMS))
        except TooLarge:
            continue
        if len(table.states) <= MOST_STATES:
            tables[method] = table
    return tables


def stepping_table(memberships: list[Membership], tables: dict[Method, LrTable]) -> LrTable | None:
    """The smallest LR table without conflicts, or else the LALR(1) table if the file's decisions settle all of its."""
    table = next((found.table for found in memberships if found.holds), None)
    if table is None and "lalr" in tables and not (resolved := ResolvedTable(tables["lalr"])).count.remaining:
        return resolved
    return table


class AutomatonView(NamedTuple):
    kind: str
    graph: Graph
    drawing: Markup | None
    states: list[list[str]]
    """The items of each state."""
    drawable: bool


def automaton_views(tables: dict[Method, LrTable], names: dict[int, str]) -> Iterator[AutomatonView]:
    graphs: dict[str, Graph] = {kind: lr_graph(table, names) for kind, table in tables.items() if kind != "slr"}
    if "lr0" in tables and len(tables["lr0"].items.after) <= MOST_STATES:
        graphs = {"nfa": nfa_graph(tables["lr0"].items, names), **graphs}
    for kind, graph in graphs.items():
        states = range(graph.size)
        if sum(len(graph.contents(state)) for state in states) > _MOST_ITEMS:
            continue
        moves = sum(1 for state in states for _ in graph.moves(state))
        drawable = graph.size <= _MOST_DRAWN_STATES and moves <= _MOST_DRAWN_MOVES
        drawing = drawn("\n".join(automaton_lines(graph, "dot"))) if drawable else None
        yield AutomatonView(kind, graph, drawing, [item_lines(graph, s) for s in states], drawable)
