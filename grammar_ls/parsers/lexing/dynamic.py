"""Split an input in whichever way makes it a sentence, as Lark's Earley parser does with its dynamic lexer.

This is Earley's recogniser with an item set for each place in the text, not for each token. Every terminal that an
item expects is tried there, and each match leads to the set of the place where it ends.
"""

from collections.abc import Callable, Iterator
from heapq import heappop, heappush
from typing import Any

from grammar_ls.analysis.cfg import END, UNKNOWN, Kind
from grammar_ls.analysis.sets.sets import Sets
from grammar_ls.budget import Budget
from grammar_ls.parsers.lexing.dfa import Dfa, Matcher
from grammar_ls.parsers.lexing.scanner import scanner_of
from grammar_ls.parsers.result import Token

_Item = tuple[int, tuple[int, ...], int]
"""A nonterminal, the symbols that it has yet to read, and the place where it began."""

_Items = dict[_Item, Any]
"""Each item with the tokens that it has read: None, a token, or a list of two such values."""

_GOAL = -1


def tokens_of_a_sentence(sets: Sets, start: int, text: str, budget: Budget) -> list[Token] | None:
    """None if there is no way. Raises what `budget` raises."""
    scanner = scanner_of(sets.cfg)
    matcher = Matcher(Dfa(scanner.nfa, budget), text)
    rules_of: dict[int, list[int]] = {}
    for number, (rule, symbol) in enumerate(zip(scanner.lexer.rules, scanner.symbols, strict=True)):
        if rule.action == "skip" or symbol != UNKNOWN:
            rules_of.setdefault(END if rule.action == "skip" else symbol, []).append(number)
    starts = {number: matcher.dfa.start([number]) for own in rules_of.values() for number in own}

    def ends(symbol: int, at: int) -> Iterator[int]:
        """Where the matches of a terminal end, or for END those of the text that is skipped."""
        matches = (matcher.match(starts[number], at) for number in rules_of.get(symbol, ()) if at < len(text))
        return (end for number, end in matches if number is not None and end > at)

    return _search(sets, start, text, ends, budget)


def _search(
    sets: Sets, start: int, text: str, ends: Callable[[int, int], Iterator[int]], budget: Budget
) -> list[Token] | None:
    ahead: dict[int, _Items] = {0: {(_GOAL, (start, END), 0): None}}
    places, waiting = [0], dict[int, dict[int, _Items]]()
    while places:
        at = heappop(places)
        waiting[at] = {}
        _close(sets, ahead.pop(at), at, waiting, budget)
        expecting = {symbol: items for symbol, items in waiting[at].items() if sets.cfg.bits[symbol]}
        if at == len(text) and END in expecting:
            return _flattened(next(iter(expecting[END].values())))
        moves = [(end, items) for end in ends(END, at) for items in expecting.values()]
        for symbol, items in expecting.items():
            for end in ends(symbol, at) if symbol != END else ():
                token = Token(symbol, text[at:end], at)
                moves.append(
                    (end, {(head, rest[1:], origin): [read, token] for (head, rest, origin), read in items.items()})
                )
        for end, items in moves:
            budget.spend(len(items))
            if end not in ahead:
                heappush(places, end)
            ahead[end] = items | ahead.get(end, {})
    return None


def _close(sets: Sets, items: _Items, at: int, waiting: dict[int, dict[int, _Items]], budget: Budget) -> None:
    """Predict and complete. `waiting[at]` gets the items of this place, by the symbol that they expect."""
    cfg, agenda = sets.cfg, list(items)
    for item in agenda:
        (head, rest, origin), read = item, items[item]
        fresh: _Items = {}
        if not rest:
            parents = waiting[origin].get(head, {}).items()
            fresh = {(parent, symbols[1:], began): [before, read] for (parent, symbols, began), before in parents}
        else:
            symbol = rest[0]
            if symbol not in waiting[at]:
                # A loop is read as left recursion, which takes linear time.
                is_loop = bool(cfg.productions[symbol]) and cfg.kind(symbol) is Kind.LOOP
                bodies = (body[-1:] + body[:-1] if is_loop else body for body in cfg.productions[symbol])
                fresh = {(symbol, body, at): None for body in bodies}
            waiting[at].setdefault(symbol, {})[item] = read
            if sets.nullable[symbol]:
                fresh[head, rest[1:], origin] = read
        budget.spend(1 + len(fresh))
        for other, tokens in fresh.items():
            if other not in items:
                items[other] = tokens
                agenda.append(other)


def _flattened(read: Any) -> list[Token]:
    tokens, agenda = [], [read]
    while agenda:
        if isinstance(part := agenda.pop(), list):
            agenda += reversed(part)
        elif part:
            tokens.append(part)
    return tokens
