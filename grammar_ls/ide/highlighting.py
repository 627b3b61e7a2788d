"""Which symbols are coloured as terminals, as rules, and as nullable rules."""

from enum import IntEnum
from operator import add, attrgetter
from typing import NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.caching import cached_per_object
from grammar_ls.grammar.declarations import Epsilon
from grammar_ls.grammar.model import Block
from grammar_ls.grammar.occurrences import occurrences_in


class Role(IntEnum):
    TERMINAL = 0
    RULE = 1
    NULLABLE_RULE = 2


class Highlight(NamedTuple):
    start: int
    end: int
    role: int


def roles(analysis: Analysis) -> bytes:
    """The `Role` of each symbol, by its number."""
    return bytes(map(add, map(bool, analysis.cfg.productions), analysis.sets.nullable))


def highlights(analysis: Analysis, block: Block) -> list[Highlight]:
    """The symbols of a block, in order. None overlaps another or runs past its line."""
    numbers, productions, nullable = analysis.cfg.numbers, analysis.cfg.productions, analysis.sets.nullable
    offset, found = analysis.grammar.offset(block), []
    for key, start, end in _names(block):
        number = numbers.get(key)
        role = Role.TERMINAL if number is None else bool(productions[number]) + nullable[number]
        found.append(Highlight(offset + start, offset + end, role))
    return found


@cached_per_object
def _names(block: Block) -> list[tuple[str, int, int]]:
    """The key and span of each symbol."""
    empties = [entry.symbol for entry in block.declarations if isinstance(entry, Epsilon)]
    found, done = [], 0
    for key, _, start, end in (own.symbol for own in occurrences_in(block) if own.symbol not in empties):
        if start >= done and (line := block.text[start:end].replace("\r", "\n").partition("\n")[0]):
            found.append((key, start, start + len(line)))
            done = end
    return found


def blocks_naming(analysis: Analysis, keys: set[str]) -> set[Block]:
    """At least the blocks that name one of these symbols."""
    cfg, grammar = analysis.cfg, analysis.grammar
    symbols = [cfg.numbers[key] for key in keys if key in cfg.numbers]
    heads = {head for symbol in symbols for head in (symbol, *cfg.users[symbol]) if not cfg.is_terminal(head)}
    declaring = filter(attrgetter("declarations"), grammar.blocks if keys else ())
    return {
        *(rule for head in heads for rule in cfg.definitions(head)),
        *(block for block in declaring if any(own.symbol and own.symbol.key in keys for own in block.declarations)),
    }
