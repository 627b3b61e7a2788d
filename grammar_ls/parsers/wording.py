"""How a trace shows symbols, stacks and productions."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, TypeVar

from grammar_ls import limits
from grammar_ls.analysis.cfg import Cfg, Choice, Kind
from grammar_ls.analysis.names import symbol_names
from grammar_ls.caching import cached_per_object

T = TypeVar("T")

Linked = tuple[T, Any] | None
"""A stack as its top and the stack below, so that an earlier one can be kept at no cost."""

_VERBS = {Kind.OPTION: ("take", "skip"), Kind.LOOP: ("repeat", "leave"), Kind.ONCE: ("enter",)}


@cached_per_object
def names(cfg: Cfg) -> dict[int, str]:
    """The name of each symbol, the same as in the parse tables."""
    return symbol_names(cfg)


def from_top(stack: Linked[T]) -> Iterator[T]:
    while stack:
        top, stack = stack
        yield top


def shortened(symbols: Iterable[str]) -> tuple[str, ...]:
    shown = tuple(islice(symbols, limits.TRACE_WIDTH + 1))
    return shown if len(shown) <= limits.TRACE_WIDTH else (*shown[:-1], "…")


def production(cfg: Cfg, choice: Choice) -> str:
    """`(2) E' → + T E'`, or what is done about a group, option or loop."""
    head, index = choice
    if verbs := _VERBS.get(cfg.kind(head)):
        return f"{verbs[index]} {names(cfg)[head]}"
    return f"choose {_body(cfg, choice)} in {names(cfg)[head]}" if head in cfg.helpers else reduction(cfg, choice)


def reduction(cfg: Cfg, choice: Choice) -> str:
    """A production with its number, as the tables have it."""
    return f"({cfg.production_numbers[choice]}) {names(cfg)[choice[0]]} → {_body(cfg, choice)}"


def _body(cfg: Cfg, choice: Choice) -> str:
    return " ".join(shortened(names(cfg)[symbol] for symbol in cfg.productions[choice[0]][choice[1]])) or "ε"
