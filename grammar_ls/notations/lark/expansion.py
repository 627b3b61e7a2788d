"""Lark's way from EBNF to BNF: groups and options are multiplied out, and a loop becomes a left-recursive rule."""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import chain, product
from math import prod

from grammar_ls.budget import Budget, OutOfSteps
from grammar_ls.grammar.declarations import Start, Terminal
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Alternative, Block, Group, Item, Rule, Symbol, source
from grammar_ls.text.characters import abridged
from grammar_ls.text.series import Series

EXPANSION_STEPS = 1_000_000
"""Symbols in all the productions that the rules of a file are multiplied out to."""

_RULE_STEPS = 5_000
"""The same for one rule that is checked while the file is read."""

_Production = tuple[Symbol | None, ...]
"""None is the placeholder that an absent `[x]` leaves in Lark's tree."""


class _Expansion:
    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.loops: dict[Hashable, tuple[Symbol, list[_Production]]] = {}
        """The rule of each loop, by its body. Equal loops share one, in whichever rule they stand."""

    def choice(self, block: Block, body: tuple[Alternative, ...], keeps_all: bool = False) -> list[_Production]:
        found: dict[Hashable, _Production] = {}
        for alternative in body:
            parts = [self._item(block, item, keeps_all) for item in alternative.items]
            self.budget.spend(prod(map(len, parts)) * (1 + sum(max(map(len, part)) for part in parts)))
            for combination in product(*parts):
                production = tuple(chain.from_iterable(combination))
                found.setdefault(_keys(production), production)
        return list(found.values())

    def _item(self, block: Block, item: Item, keeps_all: bool) -> list[_Production]:
        if isinstance(item, Symbol):
            return [(item,)]
        assert isinstance(item, Group)
        body = self.choice(block, item.alternatives, keeps_all)
        if item.repeat == "?":
            sizes = (sum(_is_kept(symbol, keeps_all) for symbol in own) for own in body)
            return [*body, (None,) * (max(sizes) if item.bracket == "[" else 0)]
        if not item.repeat:
            return body
        shape = tuple(map(_keys, body))
        if shape not in self.loops:
            text = source(block, item).rstrip("*+")
            if isinstance(block, Rule) and block.template:
                text = f"({' | '.join(' '.join(symbol.text for symbol in own if symbol) for own in body)})"
            name = Symbol(f"_+{len(self.loops)}", f"{abridged(text, 79)}+", 0, 0)
            self.loops[shape] = name, [*body, *((name, *own) for own in body)]
        loop = self.loops[shape][0]
        return [(loop,), ()] if item.repeat == "*" else [(loop,)]


def _keys(production: _Production) -> tuple[str | None, ...]:
    return tuple(symbol and symbol.key for symbol in production)


def _is_kept(symbol: Symbol | None, keeps_all: bool) -> bool:
    """Whether Lark's tree has a child for it."""
    if symbol is None or symbol.key.startswith("_+"):
        return False
    return not symbol.text.startswith(("_", '"')) or (keeps_all and not symbol.key.lstrip("_")[:1].islower())


def repeated_production(block: Block, body: tuple[Alternative, ...], keeps_all: bool) -> tuple[Alternative, str] | None:
    """An alternative that gives a production a second time with another tree, and that production."""
    expansion, seen = _Expansion(Budget(_RULE_STEPS)), dict[Hashable, Hashable]()
    for alternative in body:
        label = "".join(block.text[start:end] for kind, start, end in alternative.extras if kind == "label")
        try:
            productions = expansion.choice(block, (alternative,), keeps_all)
        except OutOfSteps:
            return None
        for production in productions:
            symbols, tree = tuple(filter(None, production)), (_keys(production), label[2:].strip())
            if symbols and seen.setdefault(_keys(symbols), tree) != tree:
                return alternative, " ".join(symbol.text for symbol in symbols)
    return None


def expanded(grammar: Grammar) -> Grammar:
    """The productions that Lark builds its parser from. Raises OutOfSteps."""
    expansion = _Expansion(Budget(EXPANSION_STEPS))
    rules: list[Rule] = []
    for definitions in grammar.rules.values():
        if any(rule.broken for rule in definitions):
            rules += (replace(rule, declarations=(), template=None) for rule in definitions)
        else:
            productions = [own for rule in definitions for own in expansion.choice(rule, rule.alternatives)]
            rules.append(_rule(definitions[0].name, productions))
    rules += (_rule(name, productions) for name, productions in expansion.loops.values())
    declarations = tuple(entry for _, entry in grammar.declared(Terminal, Start))
    problems = tuple(problem for file in (grammar, *grammar.imports) for own in file.faulty for problem in own.problems)
    blocks = Series([Block(text="", declarations=declarations, problems=problems), *rules])
    return replace(grammar, blocks=blocks, imports=(), instances=(), remarks=())


def _rule(name: Symbol, productions: list[_Production]) -> Rule:
    return Rule(text="", name=name, alternatives=tuple(_alternatives(productions)), start=0, end=0)


def _alternatives(productions: list[_Production]) -> Iterator[Alternative]:
    bodies = (tuple(filter(None, production)) for production in productions)
    return (Alternative(body, 0, 0, -1) for body in {_keys(body): body for body in bodies}.values())
