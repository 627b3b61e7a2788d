"""A branch of the plan as nested nodes, which is how generated code builds its tree."""

from collections.abc import Iterator
from typing import NamedTuple

from grammar_ls.analysis.cfg import Cfg
from grammar_ls.analysis.decisions.rows import Branch


class Call(NamedTuple):
    symbol: int
    power: int
    """Of a right operand."""


class Node(NamedTuple):
    """A helper rule that an operator rule has written out."""

    rule: int
    parts: "list[Part]"


class Left:
    """The left operand, which has been read already."""


Part = Call | Node | Left


def parts_of(cfg: Cfg, branch: Branch) -> list[Part]:
    """What the branch adds to the node of its nonterminal."""
    choices = iter(branch.form.choices)
    before = [len(own) for own in branch.form.before]
    dot = 0

    def expansion() -> Iterator[Part]:
        nonlocal dot
        before[dot] -= 1
        head, index = next(choices)
        for symbol in cfg.productions[head][index]:
            if not before[dot]:
                yield Left() if branch.power and not dot else Call(symbol, branch.powers[dot])
                dot += 1
            elif symbol in cfg.helpers:
                yield from expansion()
            else:
                yield Node(symbol, list(expansion()))

    return list(expansion())


def calls_in(parts: list[Part]) -> Iterator[Call]:
    for part in parts:
        if isinstance(part, Node):
            yield from calls_in(part.parts)
        elif isinstance(part, Call):
            yield part
