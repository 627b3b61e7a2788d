"""The constraints whose least solution is FIRST and FOLLOW, each with the production that it comes from."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from grammar_ls.analysis.cfg import END, UNKNOWN, Choice
from grammar_ls.analysis.explain.why import SetName, Step
from grammar_ls.analysis.sentences.shortest import shortest_of
from grammar_ls.analysis.sets.sets import Sets
from grammar_ls.graphs import reached

Source = SetName | Literal["token", "empty"]


class Constraint(NamedTuple):
    """The set `name` of `symbol` holds the token `other`, or ε, or includes a set of `other`."""

    source: Source
    other: int
    name: SetName
    symbol: int
    production: Choice | None
    """A head and an index. None for the END that follows a start rule."""


def constraints(sets: Sets) -> Iterator[Constraint]:
    """Those of FIRST and then those of FOLLOW, in file order. One that only includes a set in itself is left out."""
    cfg = sets.cfg
    places = [
        (head, index, production)
        for head in cfg.nonterminals
        for index, production in enumerate(cfg.productions[head])
        if UNKNOWN not in production
    ]
    for head, index, production in places:
        for corner in dict.fromkeys(sets.left_corners(production)):
            if corner != head:
                yield _begins(sets, corner, "FIRST", head, (head, index))
        if sets.first_of(production)[1]:
            yield Constraint("empty", head, "FIRST", head, (head, index))
    yield from (Constraint("token", END, "FOLLOW", rule, None) for rule in cfg.start)
    for head, index, _ in places:
        yield from dict.fromkeys(_followers(sets, head, index))


def _begins(sets: Sets, other: int, name: SetName, symbol: int, production: Choice) -> Constraint:
    return Constraint("token" if sets.cfg.is_terminal(other) else "FIRST", other, name, symbol, production)


def _followers(sets: Sets, head: int, index: int) -> Iterator[Constraint]:
    production = sets.cfg.productions[head][index]
    for dot, symbol in enumerate(production):
        if not sets.cfg.is_terminal(symbol):
            rest = production[dot + 1 :]
            yield from (_begins(sets, corner, "FOLLOW", symbol, (head, index)) for corner in sets.left_corners(rest))
            if symbol != head and sets.first_of(rest)[1]:
                yield Constraint("FOLLOW", head, "FOLLOW", symbol, (head, index))


def constraint_of(sets: Sets, step: Step) -> Constraint:
    if step.number is None:
        return Constraint("token", END, "FOLLOW", step.symbol, None)
    place = step.head, step.number
    if step.inherited:
        return Constraint("FOLLOW", step.head, "FOLLOW", step.symbol, place)
    return _begins(sets, sets.cfg.productions[step.head][step.number][step.dot], step.name, step.symbol, place)


def why_nullable(sets: Sets, rule: int) -> list[Constraint]:
    """Productions by which `rule` derives ε, each after those that it needs. Empty if it is not nullable."""
    if not sets.nullable[rule]:
        return []
    shortest = shortest_of(sets, rule)
    needed = reached([rule], lambda head: sets.cfg.productions[head][shortest.best[head]])
    needed.sort(key=shortest.ranks.__getitem__)
    return [Constraint("empty", head, "FIRST", head, (head, shortest.best[head])) for head in needed]
