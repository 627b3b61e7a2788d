"""FIRST, and left recursion, which is a cycle among the symbols whose FIRST sets include one another."""

from grammar_ls.analysis.cfg import Cfg, Kind
from grammar_ls.analysis.sets.digraph import Inclusions, components, is_cycle, solve, update_solution

Cycles = dict[int, frozenset[int]]
"""Each left-recursive nonterminal, with all those that it can begin with and that can begin with it."""


def first_sets(cfg: Cfg, nullable: list[bool]) -> tuple[Inclusions, Cycles]:
    equations = [_equation(cfg, nullable, symbol) for symbol in range(len(cfg.keys))]
    found: list[list[int]] = []
    first = solve([base for base, _ in equations], [sources for _, sources in equations], found)
    return first, {member: cycle for cycle in map(frozenset, found) for member in cycle}


def update_first_sets(cfg: Cfg, nullable: list[bool], old: Inclusions, heads: set[int]) -> tuple[Inclusions, set[int]]:
    """FIRST after the productions of `heads`, or what is nullable in them, changed."""
    equations = {head: _equation(cfg, nullable, head) for head in heads}
    return update_solution(old, len(cfg.keys), equations)


def update_cycles(first: Inclusions, old_first: Inclusions, old: Cycles, heads: set[int]) -> Cycles:
    """A cycle that comes or goes passes through a symbol whose left corners changed."""
    known = len(old_first.sources)
    moved = {head for head in heads if first.sources[head] != (old_first.sources[head] if head < known else [])}
    if not moved:
        return old
    moved = moved.union(*{old[head] for head in moved if head in old})
    cycles = {member: cycle for member, cycle in old.items() if member not in moved}
    for component in components(first.sources, moved):
        if is_cycle(component, first.sources):
            cycles |= dict.fromkeys(component, frozenset(component))
    return cycles


def _equation(cfg: Cfg, nullable: list[bool], head: int) -> tuple[int, list[int]]:
    """The terminals and the nonterminals that can stand first in a production of `head`."""
    productions = cfg.productions
    terminals, corners = cfg.bits[head], []
    for production in productions[head]:
        for symbol in production:
            if not productions[symbol]:
                terminals |= cfg.bits[symbol]
                break
            corners.append(symbol)
            if not nullable[symbol]:
                break
    if head in corners and cfg.kind(head) is Kind.LOOP:
        corners.remove(head)  # A loop that goes round on nothing is a nullable ambiguity, not recursion.
    return terminals, corners
