"""The shift-reduce parser, and the choice of its LR table."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from grammar_ls import limits
from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.cfg import END, UNKNOWN, Cfg, Choice
from grammar_ls.analysis.lr.automaton import lr0_automaton
from grammar_ls.analysis.lr.budget import LrBudget, TooLarge
from grammar_ls.analysis.lr.items import Items
from grammar_ls.analysis.lr.resolution import ResolvedTable
from grammar_ls.analysis.lr.table import TITLES, Accept, Action, LrTable, Reduce, Shift, table_from
from grammar_ls.analysis.lr.tool import as_built, parser_kind
from grammar_ls.budget import Budget, Progress
from grammar_ls.parsers import wording
from grammar_ls.parsers.result import WAY_OUT, CannotRun, Failure, Outcome, Step, Token
from grammar_ls.text.prose import counted

_Node = tuple[Choice, list[Any]]
"""A production, and the nodes of its nonterminals from right to left."""

_Stack = tuple[int, int, _Node | None, Any]
"""A state, the symbol that led to it, that symbol's node, and the stack below. An earlier stack is kept at no cost."""


_Written = tuple[int, list[Any]]
"""A symbol that the file has written, and its children."""


class LrParser:
    """Runs on the smallest table without conflicts, or else on the one that the file's precedence and tool resolve."""

    def __init__(self, analysis: Analysis, start: int, progress: Progress | None = None) -> None:
        """Raises CannotRun."""
        self._cfg = analysis.cfg
        try:
            built = as_built(analysis)
            self._start = built.cfg.numbers[self._cfg.keys[start]]
            self.table = _table(built, self._start, progress)
        except TooLarge as stop:
            raise CannotRun(f"{stop}; {WAY_OUT}") from None

    @property
    def note(self) -> str:
        table = self.table
        note = f"on the {TITLES[table.method]} table"
        if not isinstance(table, ResolvedTable):
            return note
        _, _, settled = count = table.count
        note += f", with {counted(settled, 'conflict')} settled" * bool(settled)
        if count.remaining:
            note += f"; in {count.remaining:,} left open, a shift wins, or else the earlier production"
        return note

    def parse(self, tokens: list[Token], budget: Budget, trace: bool) -> Outcome:
        cfg, built = self._cfg, self.table.cfg
        if built is cfg:
            return shift_reduce(self.table, self._start, tokens, budget, trace)
        tokens = [token._replace(symbol=built.numbers.get(cfg.keys[token.symbol], UNKNOWN)) for token in tokens]
        outcome = shift_reduce(self.table, self._start, tokens, budget, trace)
        outcome = outcome._replace(steps=[step._replace(choice=None) for step in outcome.steps])
        if failure := outcome.failure:
            expected = sum(cfg.bits[cfg.numbers[built.keys[terminal]]] for terminal in built.members(failure.expected))
            return outcome._replace(failure=failure._replace(expected=expected))
        return outcome._replace(derivation=list(_derivation(cfg, _written_tree(cfg, built, outcome.derivation))))


def _table(analysis: Analysis, start: int, progress: Progress | None) -> LrTable:
    cfg, kind = analysis.cfg, parser_kind(analysis.grammar)
    # yacc and Lark take the first action of a cell that still has several.
    last = kind if analysis.grammar.notation.bottom_up else None
    lr0 = lr0_automaton(Items(analysis, None if start in cfg.start else start), LrBudget(TITLES["lr0"], progress))
    for method, title in TITLES.items():
        table = table_from(lr0, method, LrBudget(title, progress))
        if not any(map(table.clashes, range(len(table.states)))):
            return table
        if method in ("lalr", "lr1"):
            resolved = ResolvedTable(table)
            conflict = next(resolved.remaining(), None)
            if not conflict or method == last:
                return resolved
            # Splitting states never removes a shift/reduce conflict.
            if isinstance(conflict.actions[0], Shift) and last != "lr1":
                break
    assert conflict
    clash = "shift/reduce" if isinstance(conflict.actions[0], Shift) else "reduce/reduce"
    unsettled = " that precedence does not settle" * bool(analysis.grammar.precedence)
    way_out = "the method `auto` follows the file's decisions" if unsettled else WAY_OUT
    token = cfg.spell(conflict.terminal)
    raise CannotRun(f"the grammar is not LR(1): it has a {clash} conflict on `{token}`{unsettled}; {way_out}")


def shift_reduce(table: LrTable, start: int, tokens: list[Token], budget: Budget, trace: bool) -> Outcome:
    """Where a cell has several actions, it takes the first."""
    productions, actions = table.cfg.productions, cache(table.actions)
    ahead = [*(token.symbol for token in tokens), END]
    stack: _Stack = (table.starts[start], END, None, None)
    shifted, position = stack, 0
    steps: list[Step] = []
    while True:
        budget.spend(1)
        action = next(iter(actions(stack[0], ahead[position])), None)
        if trace and len(steps) <= limits.TRACE_STEPS:
            steps.append(_step(table, stack, position, action))
        if isinstance(action, Shift):
            stack = (action.state, ahead[position], None, stack)
            if ahead[position] != END:
                shifted, position = stack, position + 1
        elif isinstance(action, Reduce):
            children = []
            for _ in productions[action.head][action.index]:
                _, _, child, stack = stack
                if child:
                    children.append(child)
            stack = (table.goto(stack[0], action.head), action.head, ((action.head, action.index), children), stack)
        elif action and stack[2]:
            return Outcome(list(_leftmost(stack[2])), None, steps)
        else:
            expected = _expected(table, shifted, budget) & ~table.cfg.bits[ahead[position]]
            return Outcome([], Failure(position, expected), steps)


def _leftmost(root: _Node) -> Iterator[Choice]:
    agenda = [root]
    while agenda:
        choice, children = agenda.pop()
        yield choice
        agenda += children


def _expected(table: LrTable, shifted: _Stack, budget: Budget) -> int:
    """The tokens that would be shifted or accepted in the end. A row of the table also has some that only reduce."""
    cfg = table.cfg

    @cache
    def row(state: int) -> dict[Action, int]:
        tokens: dict[Action, int] = {}
        for terminal in cfg.members(table.expected(state)):
            action = table.actions(state, terminal)[0]
            tokens[action] = tokens.get(action, 0) | cfg.bits[terminal]
        return tokens

    expected, agenda = 0, [(shifted, table.expected(shifted[0]))]
    while agenda:
        budget.spend(1)
        stack, possible = agenda.pop()
        for action, tokens in row(stack[0]).items():
            if not isinstance(action, Reduce):
                expected |= tokens & possible
            elif tokens & possible:
                below = stack
                for _ in cfg.productions[action.head][action.index]:
                    below = below[3]
                agenda.append(((table.goto(below[0], action.head), action.head, None, below), tokens & possible))
    return expected


def _step(table: LrTable, stack: _Stack, position: int, action: Action | None) -> Step:
    def entries(stack: _Stack) -> Iterator[str]:
        while stack[3]:
            state, symbol, _, stack = stack
            yield from (str(state), wording.names(table.cfg)[symbol])
        yield str(stack[0])

    shown = wording.shortened(entries(stack))[::-1]
    if isinstance(action, Reduce):
        choice = (action.head, action.index)
        return Step(f"reduce {wording.reduction(table.cfg, choice)}", position, shown, choice)
    if isinstance(action, Shift):
        return Step(f"shift {action.state}", position, shown)
    return Step("accept" if isinstance(action, Accept) else "error", position, shown)


def _written_tree(cfg: Cfg, built: Cfg, derivation: list[Choice]) -> _Written:
    """The tree of a leftmost derivation in `built`, without the nodes of groups and of the rules that the tool adds."""
    choices, top = iter(derivation), list[_Written]()
    agenda = [(derivation[0][0], top)]
    while agenda:
        symbol, siblings = agenda.pop()
        if symbol not in built.helpers and built.keys[symbol] in cfg.numbers:
            siblings.append((cfg.numbers[built.keys[symbol]], []))
            siblings = siblings[-1][1]
        if built.productions[symbol]:
            agenda += [(child, siblings) for child in reversed(built.productions[symbol][next(choices)[1]])]
    return top[0]


def _derivation(cfg: Cfg, root: _Written) -> Iterator[Choice]:
    agenda: list[Any] = [root]
    while agenda:
        entry = agenda.pop()
        if isinstance(entry[1], int):
            yield entry
        elif cfg.productions[entry[0]]:
            agenda += _choices(cfg, *entry)


def _choices(cfg: Cfg, rule: int, children: list[_Written]) -> Iterator[Choice | _Written]:
    """How a rule and its groups derive just these children: the choices and the children, from last to first."""
    agenda: list[tuple[tuple[int, ...], int, Any]] = [
        (body, 0, ((rule, index), None)) for index, body in reversed([*enumerate(cfg.productions[rule])])
    ]
    seen = set()
    while True:
        pending, at, trail = agenda.pop()
        if not pending and at == len(children):
            break
        if not pending or (pending, at) in seen:
            continue
        seen.add((pending, at))
        if (symbol := pending[0]) in cfg.helpers:
            bodies = reversed([*enumerate(cfg.productions[symbol])])
            agenda += [(body + pending[1:], at, ((symbol, index), trail)) for index, body in bodies]
        elif at < len(children) and children[at][0] == symbol:
            agenda.append((pending[1:], at + 1, (children[at], trail)))
    while trail:
        entry, trail = trail
        yield entry
