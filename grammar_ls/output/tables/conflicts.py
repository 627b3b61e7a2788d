"""The conflicts of a parsing table, in words."""

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.cfg import Cfg
from grammar_ls.analysis.lr.table import Action, LrConflict, LrTable, Reduce, Shift
from grammar_ls.analysis.names import production_text, symbol_names
from grammar_ls.checks.phrases import token_name
from grammar_ls.text.prose import listed, quoted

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
        return f"reduce by {_numbered(table.cfg, names, *action)}"
    return "shift" if isinstance(action, Shift) else "accept"


def ll1_conflict_text(analysis: Analysis, names: dict[int, str]) -> str:
    """The first thing that keeps a grammar from being LL(1), if there is any."""
    cfg = analysis.cfg
    if recursive := analysis.left_recursive:
        return f"{quoted(names[recursive[0]])} is left-recursive"
    if not analysis.conflicts:
        return ""
    conflict = analysis.conflicts[min(analysis.conflicts, key=cfg.position)][0]
    head, tokens = conflict.symbol, cfg.members(conflict.pair_tokens)
    choices = " or ".join(_numbered(cfg, names, head, index) for index in sorted(conflict.pair))
    return f"for {quoted(names[head])}, on {token_name(cfg, tokens[0]) if tokens else 'any token'}: {choices}"


def _numbered(cfg: Cfg, names: dict[int, str], head: int, index: int) -> str:
    production = production_text(names, head, cfg.productions[head][index])
    return f"{cfg.production_numbers[head, index]} {quoted(production, 100)}"
