"""Sets that include one another: the digraph algorithm of DeRemer and Pennello, and its update after a change."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

_DONE = 1 << 60


def components(successors: Sequence[Sequence[int]], roots: Iterable[int]) -> Iterator[list[int]]:
    """The strongly connected components that `roots` reach, each after all that it reaches (Tarjan)."""
    low = [0] * len(successors)
    stack: list[int] = []
    for root in roots:
        if low[root]:
            continue
        stack.append(root)
        low[root] = 1
        calls = [(root, 1, iter(successors[root]))]
        while calls:
            node, depth, rest = calls[-1]
            for successor in rest:
                reached = low[successor]
                if not reached:
                    stack.append(successor)
                    low[successor] = reached = len(stack)
                    calls.append((successor, reached, iter(successors[successor])))
                    break
                if reached < low[node]:
                    low[node] = reached
            else:
                calls.pop()
                if low[node] == depth:
                    component = stack[depth - 1 :]
                    del stack[depth - 1 :]
                    for member in component:
                        low[member] = _DONE
                    yield component
                elif low[node] < low[calls[-1][0]]:
                    low[calls[-1][0]] = low[node]


class Inclusions(NamedTuple):
    """The least sets such that `sets[n]` includes `base[n]`, and `sets[m]` for every `m` in `sources[n]`."""

    base: list[int]
    sources: list[list[int]]
    sets: list[int]


def solve(base: list[int], sources: list[list[int]], cycles: list[list[int]] | None = None) -> Inclusions:
    """One pass over the components. Those that hold a cycle are added to `cycles`."""
    sets = base.copy()
    for component in components(sources, [node for node, own in enumerate(sources) if own]):
        tokens = 0
        for node in component:
            tokens |= base[node]
            for source in sources[node]:
                tokens |= sets[source]
        for node in component:
            sets[node] = tokens
        if cycles is not None and is_cycle(component, sources):
            cycles.append(component)
    return Inclusions(base, sources, sets)


def is_cycle(component: list[int], successors: Sequence[Sequence[int]]) -> bool:
    return len(component) > 1 or component[0] in successors[component[0]]


Readers = Callable[[int], Iterable[int]]
"""Gives at least the nodes that have a given node among their sources."""


def solve_again(
    old: Inclusions, size: int, equations: dict[int, tuple[int, list[int]]], readers: Readers
) -> tuple[Inclusions, set[int]]:
    """Replace the base and sources of some nodes. Returns the new sets, and the nodes whose set differs."""
    added = size - len(old.sets)
    before = old.sets + [0] * added
    new = Inclusions(old.base + [0] * added, old.sources + [[]] * added, before.copy())
    suspects = []
    for node, (base, sources) in equations.items():
        lost = new.base[node]
        for source in set(new.sources[node]).difference(sources):
            lost |= before[source]
        new.base[node], new.sources[node] = base, sources
        suspects.append((node, lost))
    # Token by token, a node can be visited many times. Past the cost of a full pass, a full pass is made.
    budget = size + 100
    visited = _withdraw(new, suspects, readers, budget)
    if visited is None or not _propagate(new, visited, readers, budget):
        new, visited = solve(new.base, new.sources), set(range(size))
    return new, {node for node in visited if new.sets[node] != before[node]}


def _withdraw(system: Inclusions, suspects: list[tuple[int, int]], readers: Readers, budget: int) -> set[int] | None:
    """Take out every token that may have come only by a removed way: on a cycle it would support itself."""
    base, sources, sets = system
    visited = {node for node, _ in suspects}
    for steps, (node, lost) in enumerate(suspects):
        if steps > budget:
            return None
        if lost := lost & sets[node] & ~base[node]:
            sets[node] ^= lost
            visited.add(node)
            suspects += [(reader, lost) for reader in readers(node) if sets[reader] & lost and node in sources[reader]]
    return visited


def _propagate(system: Inclusions, visited: set[int], readers: Readers, budget: int) -> bool:
    """Refill the visited nodes, and pass tokens on until a set comes out unchanged."""
    base, sources, sets = system
    grown = []
    for node in visited:
        tokens = sets[node] | base[node]
        for source in sources[node]:
            tokens |= sets[source]
        if tokens != sets[node]:
            sets[node] = tokens
            grown.append(node)
    for steps, node in enumerate(grown):
        if steps > budget:
            return False
        for reader in readers(node):
            if sets[node] & ~sets[reader] and node in sources[reader]:
                sets[reader] |= sets[node]
                grown.append(reader)
    visited.update(grown)
    return True
