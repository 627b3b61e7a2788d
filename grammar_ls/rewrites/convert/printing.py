"""Rules and directives as native text, laid out as the formatter would."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from grammar_ls.grammar.model import Alternative, Item, Symbol, TokenSet, sole_item
from grammar_ls.rewrites.convert.rules import Choice
from grammar_ls.rewrites.printing.insertion import directive_lines
from grammar_ls.text.characters import cells

_WIDTH = 80
_LONGEST_NAME = 32
_BRACKETS = {"": "( {} )", "?": "[ {} ]", "*": "{{ {} }}", "+": "( {} )+"}


class Line(NamedTuple):
    """A directive."""

    text: str
    key: str = ""
    """The token whose comments go above it."""


class Printed(NamedTuple):
    """A rule with its comments."""

    name: str
    choice: Choice
    above: list[str]
    beside: dict[int, list[str]]


def wrapped(word: str, names: Iterable[str]) -> Iterator[Line]:
    return map(Line, directive_lines(word, names, _WIDTH))


def commented(lines: list[str]) -> list[str]:
    return [f"# {line}".rstrip() for line in lines]


def paragraph(rules: list[Printed], ebnf: bool) -> Iterator[str]:
    arrow, end = ("=", " ;") if ebnf else ("->", "")
    width = max((cells(rule.name) for rule in rules if cells(rule.name) <= _LONGEST_NAME), default=0)
    for name, choice, above, beside in rules:
        yield from commented(above)
        head = f"{name}{' ' * (width - cells(name))} {arrow} "
        alternatives = [_sequence(own) for own in choice]
        alternatives[-1] += end
        if cells(head + " | ".join(alternatives)) <= _WIDTH and beside.keys() <= {len(choice) - 1}:
            alternatives, beside = [" | ".join(alternatives)], {0: beside.get(len(choice) - 1, [])}
        for index, text in enumerate(alternatives):
            remark = " ".join(" ".join(beside.get(index, ())).split())
            # Before a bar or a lone sign, `#` would be read as a terminal.
            comment = remark and f"  {'#' if remark[0].isalnum() else '//'} {remark}"
            yield (head if not index else "| ".rjust(width + len(arrow) + 2)) + text + comment


def _sequence(own: Alternative) -> str:
    return (" ".join(map(_item, own.items)) or "ε") + (f" %prec {own.prec.text}" if own.prec else "")


def _item(item: Item) -> str:
    if isinstance(item, Symbol):
        return item.text
    if isinstance(item, TokenSet):
        return f"{item.members[0].text}..{item.members[-1].text}"
    if item.repeat == "+" and isinstance(only := sole_item(item.alternatives), Symbol):
        return f"{only.text}+"
    return _BRACKETS[item.repeat].format(" | ".join(map(_sequence, item.alternatives)))
