"""The least k for which a choice is strong LL(k): FIRST_k of each alternative, followed by FOLLOW_k of the rule.

Those sets hold up to |tokens|^k strings, so they are never built. A general parser reads only the strings that two
sides share, one token at a time, on a graph-structured stack.
"""

from grammar_ls.analysis.bitsets import overlap
from grammar_ls.analysis.cfg import END, Production
from grammar_ls.analysis.explain.contexts import Contexts
from grammar_ls.analysis.explain.searches import LIGHT, Search
from grammar_ls.analysis.ll.choices import Competing

_COPIED = 32
"""Symbols that are copied, or productions that are passed over, in one step."""


class _Call:
    """A nonterminal that is being read, with all that can go on after it."""

    __slots__ = ("returns",)

    def __init__(self) -> None:
        self.returns: list[_Item] = []


_Item = tuple[Production, _Call | int]
"""The rest of a production and its call. A plain symbol is a nonterminal that began earlier, at any of its uses."""

Side = tuple[_Item, ...]
"""All that one of the competing alternatives can be in the middle of."""


def least_k(contexts: Contexts, choice: Competing, most: int) -> Search[int | None]:
    """None if `most` tokens do not settle the choice."""
    cfg, sides = contexts.cfg, first_sides(contexts, choice)
    # Depth first, since one shared string of `most` tokens ends the search. The last token of each is not yet read.
    stack: list[tuple[list[tuple[Side, int]], int, int]] = []
    seen: set[tuple[frozenset[Side], int]] = set()
    k = depth = 1
    while True:
        state = frozenset(sides)
        if len(state) < len(sides) and depth > 1:
            return None  # Two sides go on alike for ever.
        if (state, depth) not in seen:
            seen.add((state, depth))
            ahead = []
            for side in sides:
                ahead.append((side, (yield from next_tokens(contexts, side))))
            shared = overlap(tokens for _, tokens in ahead)
            if shared & cfg.bits[END] or (shared and depth == most):
                return None
            stack += [(ahead, token, depth + 1) for token in cfg.members(shared)]
            yield 1 + shared.bit_count() // LIGHT
        if not stack:
            return k
        ahead, token, depth = stack.pop()
        k, sides = max(k, depth), []
        for side, tokens in ahead:
            if tokens & cfg.bits[token]:
                sides.append((yield from read_token(contexts, side, token)))
        yield 1 + len(ahead) // LIGHT


def first_sides(contexts: Contexts, choice: Competing) -> list[Side]:
    own = contexts.productions[choice.head]
    return [tuple((own[index], choice.head) for index in side) for side in choice.sides]


def next_tokens(contexts: Contexts, side: Side) -> Search[int]:
    sets, tokens = contexts.sets, 0
    agenda, ended = list(side), set()
    for rest, call in agenda:
        first, nullable = sets.first_of(rest)
        tokens |= first
        if nullable and isinstance(call, int):
            tokens |= sets.follow[call]
        elif nullable and isinstance(call, _Call) and call not in ended:
            ended.add(call)
            agenda += call.returns
    yield 1 + len(agenda) // 2
    return tokens


def read_token(contexts: Contexts, side: Side, token: int) -> Search[Side]:
    """The items after `token`."""
    sets, bit = contexts.sets, contexts.cfg.bits[token]
    calls: dict[int, _Call] = {}
    moved: list[_Item] = []
    ended: set[_Call | int] = set()
    agenda = list(side)
    for rest, call in agenda:
        for dot, symbol in enumerate(sets.left_corners(rest)):
            if symbol == token:
                moved.append((rest[dot + 1 :], call))
            elif sets.first[symbol] & bit:
                if symbol not in calls:
                    calls[symbol] = inner = _Call()
                    # Its empty case is the next round of this loop, so it does not end before the token.
                    ended.add(inner)
                    own = zip(contexts.productions[symbol], contexts.firsts(symbol), strict=True)
                    agenda += [(production, inner) for production, (first, _) in own if first & bit]
                    yield len(contexts.productions[symbol]) // _COPIED
                calls[symbol].returns.append((rest[dot + 1 :], call))
            yield 1 + len(rest) // _COPIED
        if call not in ended and sets.first_of(rest)[1]:
            ended.add(call)
            agenda += call.returns if isinstance(call, _Call) else (yield from _uses(contexts, call, bit))
    return _returned(moved)


def _uses(contexts: Contexts, symbol: int, bit: int) -> Search[list[_Item]]:
    """What goes on after `symbol` with the token `bit`, anywhere in the grammar."""
    found: list[_Item] = []
    for use in contexts.uses[symbol]:
        if contexts.next_after(use) & bit:
            found.append((contexts.right_of(use), use.head))
            yield 1 + len(found[-1][0]) // _COPIED
    yield len(contexts.uses[symbol]) // 4
    return found


def _returned(items: list[_Item]) -> Side:
    """Without the calls that are over, so that tokens which lead to the same place give the same side."""
    kept: dict[_Item, None] = {}
    ended = set()
    for rest, call in items:
        if rest or isinstance(call, int):
            kept[rest, call] = None
        elif call not in ended:
            ended.add(call)
            items += call.returns
    return tuple(kept)
