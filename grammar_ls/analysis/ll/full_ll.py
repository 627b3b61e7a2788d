"""The least k for which a choice is LL(k): no two alternatives share k tokens in any one context.

Strong LL(k) merges all the contexts of a rule into FOLLOW_k. Here each string that is shared in that sense is looked
for in a single context, by a search from the rule up through its uses.
"""

from itertools import combinations

from grammar_ls.analysis.bitsets import overlap
from grammar_ls.analysis.cfg import END, Production
from grammar_ls.analysis.explain.contexts import Contexts
from grammar_ls.analysis.explain.searches import Search
from grammar_ls.analysis.ll.choices import Competing
from grammar_ls.analysis.ll.strong_ll import Side, first_sides, next_tokens, read_token


def least_full_k(contexts: Contexts, choice: Competing, most: int) -> Search[int | None]:
    """None if `most` tokens do not settle the choice in every context."""
    cfg, k = contexts.cfg, 1
    stack: list[tuple[Production, list[tuple[Side, int]]]] = [((), [])]
    while stack:
        lookahead, ahead = stack.pop()
        sides = [] if lookahead else first_sides(contexts, choice)
        if lookahead:
            if not (yield from _shared_in_one_context(contexts, choice, lookahead)):
                continue
            if lookahead[-1] == END or len(lookahead) == most:
                return None
            k = max(k, len(lookahead) + 1)
        for side, tokens in ahead:
            if tokens & cfg.bits[lookahead[-1]]:
                sides.append((yield from read_token(contexts, side, lookahead[-1])))
        ahead = []
        for side in sides:
            ahead.append((side, (yield from next_tokens(contexts, side))))
        shared = cfg.members(overlap(tokens for _, tokens in ahead))
        stack += [((*lookahead, token), ahead) for token in shared]
        yield 1 + len(shared)
    return k


def _shared_in_one_context(contexts: Contexts, choice: Competing, lookahead: Production) -> Search[bool]:
    """Whether two sides can both begin with `lookahead` when the same symbols come after them."""
    matcher = _Matcher(contexts, lookahead)
    ends: list[int] = []
    for side in choice.sides:
        positions = 0
        for index in side:
            positions |= yield from matcher.match(contexts.productions[choice.head][index], 1)
        ends += [positions] if positions and ends.count(positions) < 2 else []
    agenda = [(choice.head, one, other) for one, other in combinations(ends, 2)]
    seen = set(agenda)
    for head, one, other in agenda:
        enough = matcher.at_end_of_input if head in contexts.cfg.start else matcher.done
        if one & enough and other & enough:
            return True
        for use in contexts.uses[head]:
            rest = contexts.right_of(use)
            state = use.head, (yield from matcher.match(rest, one)), (yield from matcher.match(rest, other))
            if state[1] and state[2] and state not in seen:
                seen.add(state)
                agenda.append(state)
    return False


class _Matcher:
    """How far symbols can read into one string of tokens. A set of positions has a bit for each."""

    def __init__(self, contexts: Contexts, tokens: Production) -> None:
        self.contexts, self.tokens = contexts, tokens
        self.done = 1 << len(tokens)
        """The position after the last token, from which anything may follow."""
        self.at_end_of_input = self.done | (self.done >> 1 if tokens[-1] == END else 0)
        self._ends: dict[tuple[int, int], int] = {}
        """Where each nonterminal can end, from each position. It grows to a fixed point."""
        self._readers: dict[tuple[int, int], set[tuple[int, int] | None]] = {}
        self._agenda: list[tuple[int, int]] = []

    def match(self, symbols: Production, positions: int) -> Search[int]:
        """The positions at which `symbols` can end, if they begin at one of `positions`."""
        while True:
            found = self._advance(symbols, positions, None)
            yield 1
            if not self._agenda:
                return found
            while self._agenda:
                head, at = entry = self._agenda.pop()
                ends = self._ends[entry]
                for production in self.contexts.productions[head]:
                    ends |= self._advance(production, 1 << at, entry)
                if ends != self._ends[entry]:
                    self._ends[entry] = ends
                    self._agenda += filter(None, self._readers[entry])
                yield len(self.contexts.productions[head])

    def _advance(self, symbols: Production, positions: int, reader: tuple[int, int] | None) -> int:
        sets, bits = self.contexts.sets, self.contexts.cfg.bits
        for symbol in symbols:
            if positions in (0, self.done):
                break
            before, positions = positions, positions & self.done
            for at, token in enumerate(self.tokens):
                if not before >> at & 1:
                    continue
                if symbol == token:
                    positions |= 2 << at
                elif not sets.first[symbol] & bits[token]:
                    positions |= sets.nullable[symbol] << at
                else:
                    if (symbol, at) not in self._ends:
                        self._ends[symbol, at], self._readers[symbol, at] = 0, set()
                        self._agenda.append((symbol, at))
                    self._readers[symbol, at].add(reader)
                    positions |= self._ends[symbol, at]
        return positions
