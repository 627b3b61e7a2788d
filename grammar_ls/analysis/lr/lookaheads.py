"""The LALR(1) and LR(1) automata, both made from the LR(0) one by propagating lookaheads through its states."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grammar_ls.analysis.cfg import END
from grammar_ls.analysis.lr.automaton import Automaton, State
from grammar_ls.analysis.lr.budget import LrBudget
from grammar_ls.analysis.lr.items import Items
from grammar_ls.analysis.sets.digraph import solve


def closure_lookaheads(items: Items, kernel: Sequence[int], lookaheads: Sequence[int]) -> dict[int, int]:
    """Each item of a closure, with its lookaheads. The items that one nonterminal adds all have the same."""
    after, initial, first_of_rest, production = items.after, items.initial, items.first_of_rest, items.production
    closure = items.closure(kernel)
    base = list(lookaheads)
    sources: list[list[int]] = [[] for _ in kernel]
    node_of: dict[int, int] = {}
    nodes = []
    for at, item in enumerate(closure):
        nodes.append(own := at if at < len(kernel) else node_of[production[item][0]])
        if (symbol := after[item]) in initial:
            if (node := node_of.setdefault(symbol, len(base))) == len(base):
                base.append(0)
                sources.append([])
            tokens, nullable = first_of_rest[item]
            base[node] |= tokens
            if nullable:
                sources[node].append(own)
    sets = solve(base, sources).sets
    return {item: sets[node] for item, node in zip(closure, nodes, strict=True)}


class _Propagation(NamedTuple):
    """The lookaheads of an item in a state: the spontaneous tokens, and the kernel items whose own propagate to it."""

    tokens: int
    propagated: tuple[int, ...]

    def given(self, lookaheads: Sequence[int]) -> int:
        tokens = self.tokens
        for at in self.propagated:
            # Sharing the object, where one will do, keeps the memory of a large automaton down.
            tokens = tokens | lookaheads[at] if tokens else lookaheads[at]
        return tokens


def _propagations(items: Items, kernel: Sequence[int], budget: LrBudget, states: int) -> dict[int, _Propagation]:
    """How each item of a closure gets its lookaheads. A dummy terminal for each kernel item shows what propagates."""
    width = len(items.cfg.terminal_of_bit)
    found = {item: _Propagation(0, (at,)) for at, item in enumerate(kernel)}
    # Only an item with a nonterminal after its dot adds to the closure.
    sources = [at for at, item in enumerate(kernel) if items.after[item] in items.initial]
    budget.grow(len(sources) * (width + len(sources)) // 512, states)
    dummies = [1 << (width + number) for number in range(len(sources))]
    known: dict[int, _Propagation] = {}
    marked = closure_lookaheads(items, [kernel[at] for at in sources], dummies)
    for item, tokens in marked.items():
        if item not in found:
            if id(tokens) not in known:
                marks, propagated = tokens >> width, []
                while marks:
                    propagated.append(sources[number := marks.bit_length() - 1])
                    marks ^= 1 << number
                known[id(tokens)] = _Propagation(tokens & ((1 << width) - 1), tuple(propagated))
            found[item] = known[id(tokens)]
    return found


def _cost(items: Items, propagations: dict[int, _Propagation]) -> int:
    distinct = {id(own): own for own in propagations.values()}.values()
    return len(propagations) + sum(items.set_cost + len(own.propagated) for own in distinct)


def lalr_automaton(lr0: Automaton, budget: LrBudget) -> Automaton:
    """The LR(0) automaton with LALR(1) lookaheads. They solve one system of inclusions, which has
    a node for each kernel item and each complete item of each state."""
    items, states = lr0
    firsts = [0]
    for state in states:
        firsts.append(firsts[-1] + len(state.kernel) + len(state.complete))
    budget.grow(firsts[-1] * items.set_cost, 0)
    base = [0] * firsts[-1]
    sources: list[list[int]] = [[] for _ in base]
    for number in range(len(items.goals)):
        base[firsts[number]] = items.cfg.bits[END]
    for number, state in enumerate(states):
        propagations, first = _propagations(items, state.kernel, budget, number), firsts[number]
        own = list(range(first, first + len(state.kernel)))
        fed = [(firsts[to] + at, item - 1) for to in state.moves.values() for at, item in enumerate(states[to].kernel)]
        fed += enumerate(state.complete, first + len(own))
        steps = 0
        for node, item in fed:
            tokens, propagated = propagations[item]
            base[node] |= tokens
            for at in propagated:
                sources[node].append(own[at])
            steps += len(propagated)
        budget.grow(len(fed) + steps // 8, number + 1)
    sets = solve(base, sources).sets
    return Automaton(
        items,
        [
            state._replace(lookaheads=tuple(sets[first:middle]), reduce_on=tuple(sets[middle:last]))
            for state, first, last in zip(states, firsts, firsts[1:], strict=False)
            for middle in [first + len(state.kernel)]
        ],
    )


def lr1_states(lr0: Automaton, budget: LrBudget) -> Iterator[State]:
    """Knuth's canonical states, one by one. Each is an LR(0) state with a lookahead set for each kernel item."""
    items, cores = lr0
    found: list[tuple[tuple[int, tuple[int, ...]], tuple[int, int] | None]] = [
        ((core, (items.cfg.bits[END],)), None) for core in range(len(items.goals))
    ]
    numbers = {key: number for number, (key, _) in enumerate(found)}
    known: dict[int, dict[int, _Propagation]] = {}
    for number, ((core, lookaheads), origin) in enumerate(found):
        state, steps = cores[core], 0
        if core not in known:
            known[core] = _propagations(items, state.kernel, budget, len(found))
            steps = _cost(items, known[core])
        propagations = known[core]
        moves = {}
        for symbol, target in state.moves.items():
            key = (target, tuple([propagations[item - 1].given(lookaheads) for item in cores[target].kernel]))
            moves[symbol] = numbers.setdefault(key, len(found))
            steps += len(key[1])
            if moves[symbol] == len(found):
                found.append((key, (number, symbol)))
                steps += len(key[1]) * items.set_cost
        reduce_on = tuple(propagations[item].given(lookaheads) for item in state.complete)
        budget.grow(steps + len(reduce_on) * items.set_cost, len(found))
        yield State(state.kernel, moves, state.complete, origin, lookaheads, reduce_on)
