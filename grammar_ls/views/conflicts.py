"""The conflicts of a parsing table, in words."""

from grammar_ls.analysis.lr.table import Action, LrConflict, LrTable, Reduce, Shift
from grammar_ls.analysis.names import production_text, symbol_names
from grammar_ls.checks.phrases import listed, quoted, token_name

_PREFIX = 12
"""Symbols of a stack that are shown, from its top."""


def lr_conflict_text(table: LrTable, conflict: LrConflict, names: dict[int, str] | None = None) -> str:
    """Such as: in state 2, after `L`, on `=`: shift or reduce by 5 `R → L`."""
    names = names or symbol_names(table.cfg)
    prefix = [names[symbol] for symbol in table.automaton.prefix(conflict.state)]
    stack = " ".join(prefix if len(prefix) <= _PREFIX else ["…", *prefix[-_PREFIX:]])
    where = f"after `{stack}`" if prefix else "at the start"
    choices = listed([_action_text(table, names, action) for action in conflict.actions], "or")
    return f"in state {conflict.state}, {where}, on {token_name(table.cfg, conflict.terminal)}: {choices}"


def _action_text(table: LrTable, names: dict[int, str], action: Action) -> str:
    if isinstance(action, Reduce):
        production = production_text(names, action.head, table.cfg.productions[action.head][action.index])
        return f"reduce by {table.cfg.production_numbers[action]} {quoted(production, 100)}"
    return "shift" if isinstance(action, Shift) else "accept"
