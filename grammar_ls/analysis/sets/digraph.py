"""Sets that include one another: the digraph algorithm of DeRemer and Pennello, and its update after a change."""

from collections.abc import Iterable, Iterator, Sequence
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
    readers: list[tuple[int, ...]]
    """`sources` reversed. It is empty until an update needs it."""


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
    return Inclusions(base, sources, sets, [])


def is_cycle(component: list[int], successors: Sequence[Sequence[int]]) -> bool:
    return len(component) > 1 or component[0] in successors[component[0]]


def update_solution(
    old: Inclusions, size: int, equations: dict[int, tuple[int, list[int]]]
) -> tuple[Inclusions, set[int]]:
    """Replace the base and sources of some nodes. Returns the new sets, and the nodes whose set differs."""
    added = size - len(old.sets)
    before = old.sets + [0] * added
    readers = (old.readers or _reversed(old.sources)) + [()] * added
    new = Inclusions(old.base + [0] * added, old.sources + [[]] * added, before.copy(), readers)
    suspects = {}
    for node, (base, sources) in equations.items():
        lost, was, now = new.base[node], set(new.sources[node]), set(sources)
        for source in was - now:
            lost |= before[source]
            readers[source] = tuple([reader for reader in readers[source] if reader != node])
        for source in now - was:
            readers[source] += (node,)
        new.base[node], new.sources[node], suspects[node] = base, sources, lost
    # Token by token, a node can be visited many times. Past the cost of a full pass, a full pass is made.
    budget = size * 2 // 3 + 100
    visited = _withdraw(new, suspects, budget)
    if visited is None or not _propagate(new, visited, budget):
        new, visited = solve(new.base, new.sources)._replace(readers=readers), set(range(size))
    sets = new.sets
    return new, {node for node in visited if sets[node] != before[node]}


def _reversed(sources: list[list[int]]) -> list[tuple[int, ...]]:
    readers: list[list[int]] = [[] for _ in sources]
    for node, own in enumerate(sources):
        for source in own:
            readers[source].append(node)
    return list(map(tuple, readers))


def _withdraw(system: Inclusions, suspects: dict[int, int], budget: int) -> set[int] | None:
    """Take out every token that may have come only by a removed way: on a cycle it would support itself."""
    base, _, sets, readers = system
    visited, queue = set(suspects), list(suspects)
    for node in queue:
        if lost := suspects.pop(node) & (sets[node] & ~base[node]):
            if len(queue) > budget:
                return None
            sets[node] ^= lost
            visited.add(node)
            for reader in readers[node]:
                if reader in suspects:
                    suspects[reader] |= lost
                else:
                    suspects[reader] = lost
                    queue.append(reader)
    return visited


def _propagate(system: Inclusions, visited: set[int], budget: int) -> bool:
    """Refill the visited nodes, and pass tokens on until a set comes out unchanged."""
    base, sources, sets, readers = system
    queue = []
    for node in visited:
        tokens = sets[node] | base[node]
        for source in sources[node]:
            tokens |= sets[source]
        if tokens != sets[node]:
            sets[node] = tokens
            queue.append(node)
    waiting = set(queue)
    for node in queue:
        if len(queue) > budget:
            return False
        waiting.remove(node)
        tokens = sets[node]
        for reader in readers[node]:
            if (more := tokens | sets[reader]) != sets[reader]:
                sets[reader] = more
                if reader not in waiting:
                    waiting.add(reader)
                    queue.append(reader)
    visited.update(queue)
    return True
