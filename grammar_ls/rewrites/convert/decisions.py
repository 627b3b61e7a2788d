"""A grammar's precedence as `%left`, `%right` and `%nonassoc` lines."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from typing import Literal, NamedTuple

from grammar_ls.analysis.sets.sets import Sets
from grammar_ls.grammar.declarations import OrderedAlternatives
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Rule
from grammar_ls.rewrites.convert.printing import Line
from grammar_ls.rewrites.convert.rules import Names, Rules, symbol


def declared_levels(grammar: Grammar, names: Names, dropped: list[str]) -> Iterator[Line]:
    for level, entries in groupby(grammar.precedence.items(), key=lambda entry: entry[1]):
        spelled = " ".join(names.of(key).text for key, _ in entries)
        if level.associativity == "none":
            dropped.append("that `%precedence` leaves the grouping open: it is written `%right`")
        yield Line(f"%{level.associativity.replace('none', 'right')} {spelled}")


class _Operator(NamedTuple):
    rule: str
    alternative: int
    associativity: str
    signs: list[int]
    """The terminals that can come first in it, after any left operand."""
    fixity: Literal["prefix", "infix", "postfix"]
    is_simple: bool
    """One token is all that stands beside its operands."""


def ordered_levels(sets: Sets, names: Names, rules: Rules) -> Iterator[Line]:
    """The levels that come from the order of alternatives. Where a sign cannot tell, `rules` gets a `%prec`."""
    operators = list(_operators(sets, names))
    after_operand = Counter(sign for own in operators if own.fixity != "prefix" for sign in own.signs)
    anywhere = Counter(sign for own in operators for sign in own.signs)
    for own in operators:
        uses = anywhere if own.fixity == "prefix" else after_operand
        if own.is_simple and all(uses[sign] == 1 for sign in own.signs):
            level = " ".join(names.of(sets.cfg.keys[sign]).text for sign in own.signs)
        else:
            level = names.fresh(own.fixity.upper())
            choice = list(rules[own.rule])
            choice[own.alternative] = choice[own.alternative]._replace(prec=symbol(level))
            rules[own.rule] = tuple(choice)
        yield Line(f"%{own.associativity} {level}")


def _operators(sets: Sets, names: Names) -> Iterator[_Operator]:
    """Loosest first."""
    cfg = sets.cfg
    ordered = (block for block, _ in cfg.grammar.declared(OrderedAlternatives) if isinstance(block, Rule))
    for rule in dict.fromkeys(cfg.numbers[block.name.key] for block in ordered):
        for index, production in reversed([*enumerate(cfg.productions[rule])]) if rule in sets.cycles else ():
            left, right = production[:1] == (rule,), production[-1:] == (rule,)
            signs = cfg.members(sets.first_of(production[left:])[0])
            if (left or right) and signs:
                between = production[left : len(production) - right]
                simple = len(between) == 1 and cfg.is_one_token(between[0])
                source = cfg.sources(rule)[index][1]
                associativity = "right" if not left or (source and source.associativity == "right") else "left"
                yield _Operator(
                    names.of(cfg.keys[rule]).text,
                    index,
                    associativity,
                    signs,
                    "prefix" if not left else "infix" if right else "postfix",
                    simple,
                )
