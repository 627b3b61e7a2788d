"""Two derivations of one sentence: put together from the moves of a search, and then checked."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from grammar_ls import limits
from grammar_ls.analysis.cfg import END, UNKNOWN, Cfg, Choice, Production
from grammar_ls.analysis.explain.contexts import Contexts, Use
from grammar_ls.analysis.explain.searches import LIGHT, Search, collect
from grammar_ls.analysis.explain.tails import Tails

Derivation = list[Choice]
"""A leftmost derivation: each nonterminal with the index of its production. The first is the root."""


class Expansion(NamedTuple):
    """Derivation `side`, 0 or 1, expands `head` by the production with this number. None ends a tail."""

    side: int
    head: int
    number: int | None


Move = Expansion | Use | Production
"""With a `Use` both derivations move up into its production. Symbols are derived alike by both."""


class Ambiguity(NamedTuple):
    sentence: list[int]
    derivations: tuple[Derivation, Derivation]
    """From a start rule."""
    core: tuple[Derivation, Derivation]
    """The parts of those from the nearest rule that holds all their differences."""


def prove(tails: Tails, moves: list[Move], rests: Sequence[Production], top: int) -> Search[Ambiguity | None]:
    """`moves` leave `rests` to be derived, to complete `top`. None if the sentence is too long or fails the check."""
    contexts, cfg = tails.contexts, tails.contexts.cfg
    way = yield from collect(contexts.way_in(top))
    inside = next(at for at, symbol in enumerate([top, *(use.head for use in way)]) if symbol not in cfg.helpers)
    around = [symbol for use in way for symbol in (*contexts.left_of(use), *contexts.right_of(use))]
    shared = [symbol for move in moves if not isinstance(move, Expansion | Use) for symbol in move]
    if (
        contexts.shortest.length([symbol for symbol in (*around, *shared, *rests[0]) if symbol < tails.size])
        > limits.EXAMPLE_TOKENS
    ):
        return None
    cores, wholes = [], []
    for side in (0, 1):
        own = yield from _derivation(tails, [*moves, rests[side]], side)
        cores.append((yield from collect(_wrapped(contexts, own, way[:inside]))))
        wholes.append((yield from collect(_wrapped(contexts, cores[side], way[inside:]))))
    one, other = (sentence_of(cfg, derivation) for derivation in wholes)
    root, other_root = (derivation[0][0] for derivation in wholes)
    yield 1 + 2 * len(wholes[0]) // LIGHT
    if one is None or one != other or wholes[0] == wholes[1] or root != other_root or root not in cfg.start:
        return None
    return Ambiguity(one, (wholes[0], wholes[1]), (cores[0], cores[1]))


def _shortest(contexts: Contexts, symbols: Production) -> Iterator[Choice]:
    best = contexts.shortest.best
    return ((symbol, best[symbol]) for symbol in contexts.shortest.walk(symbols) if contexts.productions[symbol])


def _descent(contexts: Contexts, way: list[Use]) -> Iterator[Choice]:
    """The derivation from the last of `way` down to the symbol of the first."""
    for use in reversed(way):
        yield use.head, use.number
        yield from _shortest(contexts, contexts.left_of(use))


def _derivation(tails: Tails, moves: list[Move], side: int) -> Search[Derivation]:
    """Each round of a tail is a production above those that its rule has used so far."""
    contexts = tails.contexts
    found = yield from collect(_descent(contexts, [move for move in moves if isinstance(move, Use)]))
    begins: list[int] = []  # Where each rule begins whose tail is still open.
    # The first two moves are the productions that part, and those are taken as they are written.
    for at, move in enumerate(moves):
        if not isinstance(move, Expansion | Use):
            for symbol in move:
                if symbol >= tails.size:
                    begins.pop()
                elif contexts.productions[symbol]:
                    found += yield from collect(_shortest(contexts, (symbol,)))
        elif isinstance(move, Use) or move.side != side:
            continue
        elif move.number is None:
            begins.pop()
        elif move.head >= tails.size:
            found.insert(begins[-1], (tails.rules[move.head - tails.size], move.number))
        else:
            begins += [len(found)] * (move.head in tails.tails and at >= 2)
            found.append((move.head, move.number))
    return found


def _wrapped(contexts: Contexts, inner: Derivation, way: list[Use]) -> Iterator[Choice]:
    after = tuple(symbol for use in way for symbol in contexts.right_of(use))
    return chain(_descent(contexts, way), inner, _shortest(contexts, after))


def sentence_of(cfg: Cfg, derivation: Derivation) -> list[int] | None:
    """What a derivation derives, or None if it is not a whole leftmost derivation."""
    stack, tokens = [derivation[0][0]], []
    for head, index in derivation:
        if not stack or stack.pop() != head:
            return None
        stack += reversed(cfg.productions[head][index])
        while stack and cfg.is_terminal(stack[-1]):
            tokens.append(stack.pop())
    while tokens and tokens[-1] == END:
        tokens.pop()
    return None if stack or END in tokens or UNKNOWN in tokens else tokens
