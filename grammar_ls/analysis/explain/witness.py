"""A shortest input after which a parser meets a conflict, and a lookahead that two alternatives can really take."""

from enum import Enum
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from grammar_ls import limits
from grammar_ls.analysis.bitsets import overlap, union
from grammar_ls.analysis.cfg import END, Choice
from grammar_ls.analysis.explain.contexts import Contexts, Use
from grammar_ls.analysis.explain.searches import Search, Trail, collect, unwound
from grammar_ls.analysis.ll.choices import competing_productions
from grammar_ls.analysis.ll.conflicts import Conflict


class Witness(NamedTuple):
    prefix: list[int]
    lookahead: int
    used: list[Choice]
    """The productions that lead there, each as a head and an index."""


class NoWitness(Enum):
    NO_INPUT = "no input"
    TOO_LONG = "too long"


def find_witness(contexts: Contexts, conflict: Conflict) -> Search[Witness | NoWitness]:
    head, sides = competing_productions(conflict)
    if head not in contexts.depths:
        return NoWitness.NO_INPUT
    own = contexts.firsts(head)
    firsts = [union(own[index][0] for index in side) for side in sides]
    empties = [at for at, side in enumerate(sides) if any(own[index][1] for index in side)]
    below: list[Use] = []
    # A token that begins two sides does so wherever the rule stands. Any other has to come from what follows it.
    if not (tokens := overlap(firsts) & conflict.tokens):
        if empties:
            tokens = conflict.tokens
        if len(empties) == 1:
            tokens &= union(first for at, first in enumerate(firsts) if at != empties[0])
        found = yield from _followed_by(contexts, head, tokens)
        if found is None:
            return NoWitness.NO_INPUT
        below, tokens = found
    way = below + (yield from collect(contexts.way_in(below[-1].head if below else head)))
    return (yield from _witness(contexts, way, tokens & conflict.pair_tokens or tokens))


def _witness(contexts: Contexts, way: list[Use], tokens: int) -> Search[Witness | NoWitness]:
    """The shortest text to the left of these uses, and one of `tokens`."""
    cfg, shortest = contexts.cfg, contexts.shortest
    symbols = [symbol for use in reversed(way) for symbol in contexts.left_of(use)]
    if shortest.length(symbols) > limits.EXAMPLE_TOKENS:
        return NoWitness.TOO_LONG
    nodes = yield from collect(shortest.walk(symbols, empty=False))
    prefix = [symbol for symbol in nodes if cfg.is_terminal(symbol)]
    used = [*(use[:2] for use in way), *((head, shortest.best[head]) for head in {*nodes}.difference(prefix))]
    if END in prefix:
        ended = prefix.index(END)
        if not tokens & cfg.bits[END] or set(prefix[ended:]) != {END}:
            return NoWitness.NO_INPUT
        return Witness(prefix[:ended], END, used)
    return Witness(prefix, cfg.members(tokens)[0], used)


def _followed_by(contexts: Contexts, symbol: int, tokens: int) -> Search[tuple[list[Use], int] | None]:
    """The uses from `symbol` up to where one of `tokens` comes next, and those that do.

    An A* search upwards. The tokens that come before a head at best are known, and are its estimate.
    """
    depths, order = contexts.depths, count()
    # Each entry: estimate, whether it is still open, order, tokens read, symbol, trail, tokens that come next.
    heap: list[tuple[int, bool, int, int, int, Trail[Use], int]] = [
        (depths[symbol], True, next(order), 0, symbol, None, 0)
    ]
    done = set()
    while heap:
        _, _, _, read, symbol, trail, coming = heappop(heap)
        if coming:
            return unwound(trail), coming
        if symbol in done:
            continue
        done.add(symbol)
        if symbol in contexts.cfg.start and (ending := tokens & contexts.cfg.bits[END]):
            heappush(heap, (read, False, next(order), read, symbol, trail, ending))
        for use in contexts.uses[symbol]:
            if contexts.next_after(use) & tokens:
                total, coming = read + use.before, contexts.after(use)[0] & tokens
                heappush(
                    heap, (total + depths[use.head], not coming, next(order), total, use.head, (use, trail), coming)
                )
            yield 1
    return None
