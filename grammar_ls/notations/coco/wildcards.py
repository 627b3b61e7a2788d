"""What each `ANY` of a production stands for: every terminal that is no alternative to it in that production."""

from collections.abc import Iterator
from dataclasses import replace

from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Alternative, Group, Item, Rule, Symbol, TokenSet
from grammar_ls.grammar.nullable import NullableRules
from grammar_ls.graphs import reached
from grammar_ls.notations.coco.declarations import Wildcard
from grammar_ls.text.series import Series

_Terminals = dict[str, Symbol]
"""A set of terminals, each with a mention that spells it."""


def with_wildcards(grammar: Grammar) -> Grammar:
    holders = {block for block, _ in grammar.declared(Wildcard) if isinstance(block, Rule)}
    if not holders:
        return grammar
    wildcards = _Wildcards(grammar.rules)
    narrowed: dict[object, Rule] = {rule: wildcards.narrowed(rule) for rule in holders}
    return replace(grammar, blocks=Series(narrowed.get(block, block) for block in grammar.blocks))


class _Wildcards:
    """Fills in the terminals that `ANY` leaves out. Two that compete do not narrow each other, and so conflict."""

    def __init__(self, rules: dict[str, tuple[Rule, ...]]) -> None:
        self._bodies = {key: definitions[0].alternatives for key, definitions in rules.items()}
        self._nullable = NullableRules(self._bodies)

    def narrowed(self, rule: Rule) -> Rule:
        return replace(rule, alternatives=self._choice(rule.alternatives, {}, {}))

    def _choice(self, body: tuple[Alternative, ...], taken: _Terminals, after: _Terminals) -> tuple[Alternative, ...]:
        """`taken` leads elsewhere at the start of `body`, and `after` can follow it within the rule."""
        taken = taken | self._first(body) | (after if self._nullable.choice(body) else {})
        return tuple(own._replace(items=tuple(self._sequence(own.items, taken, after))) for own in body)

    def _sequence(self, items: tuple[Item, ...], taken: _Terminals, after: _Terminals) -> Iterator[Item]:
        firsts = [self._first((Alternative((item,), 0, 0, -1),)) for item in items]
        rests = [after]
        for item, first in zip(items[:0:-1], firsts[:0:-1], strict=True):
            rests.append(first | rests[-1] if self._nullable.item(item) else first)
        for item, first, rest in zip(items, firsts, reversed(rests), strict=False):
            if isinstance(item, TokenSet):
                yield item._replace(members=tuple(s._replace(start=item.start, end=item.end) for s in taken.values()))
            elif isinstance(item, Group):
                outside = taken | rest if item.repeat else taken
                following = first | rest if item.repeat == "*" else rest
                yield item._replace(alternatives=self._choice(item.alternatives, outside, following))
            else:
                yield item
            taken = taken | first if self._nullable.item(item) else {}

    def _first(self, body: tuple[Alternative, ...]) -> _Terminals:
        corners = self._nullable.left_corners
        symbols = reached(corners(body), lambda symbol: corners(self._bodies.get(symbol.key, ())))
        return {symbol.key: symbol for symbol in symbols if symbol.key not in self._bodies}
