"""Where symbols are written: the one at an offset, and all those with one key."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from grammar_ls.grammar.declarations import Terminal
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Block, Place, Rule, Symbol, literal_value, mentions
from grammar_ls.text.characters import clean


class Occurrence(NamedTuple):
    block: Block
    symbol: Symbol
    defines: bool = False
    """It heads a rule, or declares a terminal."""

    @property
    def place(self) -> Place:
        return Place(self.block, self.symbol.start, self.symbol.end)


def occurrences_in(block: Block) -> list[Occurrence]:
    """Each symbol that is written in a block, in text order."""
    found = {
        entry.symbol.start: Occurrence(block, entry.symbol, isinstance(entry, Terminal))
        for entry in block.declarations
        if entry.symbol
    }
    if isinstance(block, Rule):
        for symbol in (*mentions(block.alternatives), *(own.prec for own in block.alternatives if own.prec)):
            # The inside of a range, and the edges of a tree pattern, are symbols that nobody wrote.
            if clean(block.text[symbol.start : symbol.end]) == clean(symbol.text):
                found[symbol.start] = Occurrence(block, symbol)
        found[block.name.start] = Occurrence(block, block.name, True)
    return [found[start] for start in sorted(found) if found[start].symbol.key]


def occurrence_at(grammar: Grammar, offset: int) -> Occurrence | None:
    """The symbol that holds the character at `offset`, or else the one that ends there."""
    for at in (offset, offset - 1):
        if block := grammar.block_at(at):
            inside = at - grammar.offset(block)
            for found in occurrences_in(block):
                if found.symbol.start <= inside < found.symbol.end:
                    return found
    return None


def occurrences(file: Grammar, key: str) -> Iterator[Occurrence]:
    """Each occurrence of a symbol in one file, in text order."""
    for block in blocks_that_may_hold(file, key):
        yield from (found for found in occurrences_in(block) if found.symbol.key == key)


def blocks_that_may_hold(file: Grammar, key: str) -> list[Block]:
    """A search of their text rules out most blocks, at a small part of the cost of going over their symbols."""
    value = literal_value(key)
    name = re.match(r"<?(\w*)", "" if key.startswith("/") else key.rpartition(".")[2])
    part = name[1] if name and value is None else (value or "")[:1]
    return [
        block
        for block in file.blocks
        if part in (text := block.text) or "\\" in text or (not text.isascii() and part in clean(text))
    ]


def definitions(grammar: Grammar, key: str) -> list[Occurrence]:
    """The heads of a rule, or the declarations of a terminal, imported ones included. A literal leads to its name."""
    if rules := grammar.written_rules.get(key):
        return [Occurrence(rule, rule.name, True) for rule in rules]
    key = grammar.terminal_key(key)
    declared = (block for block, entry in grammar.declared(Terminal) if entry.symbol.key == key)
    return [
        found
        for block in dict.fromkeys(declared)
        for found in occurrences_in(block)
        if found.defines and found.symbol.key == key
    ]
