"""What the deciding parser keeps on its stack."""

from dataclasses import dataclass, field
from typing import Any

from grammar_ls.analysis.cfg import Choice
from grammar_ls.analysis.decisions.rows import Branch

Task = tuple[int, Any, Any]
"""One of the kinds below, and two values whose meaning it gives."""

SYMBOL = 0
"""Parse a symbol. An operator rule takes only operators of at least the given binding power."""
PARSE = 1
"""The same, for a nonterminal whose result is not among the memoised ones."""
CLIMB = 2
"""Read further operators of a rule. It has their least power, and where the left operand's derivation starts."""
MARK = 3
"""Add these productions to the derivation."""
FORBID = 4
"""Fail if the next token is one of this set."""
RETURN = 5
"""Tell the observer that this rule has ended."""

Nested = list[Any]
"""A leftmost derivation, in which a list stands for its items. Results are shared and wrapped without copying."""


@dataclass(slots=True)
class Frame:
    """The state of the whole parse, or of one trial."""

    stack: list[Task]
    position: int
    trial: bool
    out: Nested = field(default_factory=list)

    def wrap(self, start: int, *before: Choice) -> None:
        """Put these in front of the derivation from `start` on."""
        self.out[start:] = [[*before, self.out[start:]]]


def tasks_of(branch: Branch) -> tuple[Task, ...]:
    """Last first. An operator's left operand has been read already."""
    symbols, before = branch.form
    tasks: list[Task] = []
    for dot in range(bool(branch.power), len(before)):
        tasks += [(MARK, before[dot], 0)] if before[dot] else []
        tasks += [(SYMBOL, symbols[dot], branch.powers[dot])] if dot < len(symbols) else []
    tasks += [(FORBID, branch.forbidden, 0)] if branch.forbidden else []
    return tuple(reversed(tasks))
