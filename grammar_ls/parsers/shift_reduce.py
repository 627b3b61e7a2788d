"""The shift-reduce parser, on an LR table without conflicts."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from grammar_ls import limits
from grammar_ls.analysis.cfg import END
from grammar_ls.analysis.lr.table import Accept, Action, LrTable, Reduce, Shift
from grammar_ls.parsers import wording
from grammar_ls.parsers.result import Failure, Outcome, OutOfSteps, Step, Token
from grammar_ls.parsers.tree import Choice

_Node = tuple[Choice, list[Any]]
"""A production, and the nodes of its nonterminals from right to left."""

_Stack = tuple[int, int, _Node | None, Any]
"""A state, the symbol that led to it, that symbol's node, and the stack below. An earlier stack is kept at no cost."""


def shift_reduce(table: LrTable, start: int, tokens: list[Token], budget: int, trace: bool) -> Outcome:
    productions, actions = table.cfg.productions, cache(table.actions)
    ahead = [*(token.symbol for token in tokens), END]
    stack: _Stack = (table.starts[start], END, None, None)
    shifted, position = stack, 0
    steps: list[Step] = []
    for _ in range(budget):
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
    raise OutOfSteps("the shift-reduce parser", budget)


def _leftmost(root: _Node) -> Iterator[Choice]:
    agenda = [root]
    while agenda:
        choice, children = agenda.pop()
        yield choice
        agenda += children


def _expected(table: LrTable, shifted: _Stack, budget: int) -> int:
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
    for _ in range(budget):
        if not agenda:
            return expected
        stack, possible = agenda.pop()
        for action, tokens in row(stack[0]).items():
            if not isinstance(action, Reduce):
                expected |= tokens & possible
            elif tokens & possible:
                below = stack
                for _ in cfg.productions[action.head][action.index]:
                    below = below[3]
                agenda.append(((table.goto(below[0], action.head), action.head, None, below), tokens & possible))
    raise OutOfSteps("the shift-reduce parser", budget)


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
