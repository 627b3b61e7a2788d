"""Where actions name the symbols of their grammar. A name counts only where the tool would take it for the symbol."""

import re
from collections.abc import Iterator

from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Block, Symbol
from grammar_ls.grammar.occurrences import Occurrence, blocks_that_may_hold, occurrences_in
from grammar_ls.notations.tools.code import CodeName
from grammar_ls.notations.tools.notation import ToolNotation

_WORD = re.compile(r"[^\W\d]\w*")


def code_names(file: Grammar, symbol: Symbol, is_rule: bool) -> Iterator[CodeName]:
    """Where the code of one file names a symbol, in text order."""
    if not file.native and _WORD.match(symbol.text):
        for block in blocks_that_may_hold(file, symbol.key):
            yield from _in_block(file, block, symbol, is_rule)


def code_name_at(grammar: Grammar, offset: int) -> Occurrence | None:
    """The symbol that code names at `offset`."""
    block = grammar.block_at(offset)
    if block is None or grammar.native:
        return None
    at = offset - grammar.offset(block)
    words = (word for word in _WORD.finditer(block.text) if word.start() <= at <= word.end())
    if not (word := next(words, None)):
        return None
    known = {key: key for key in (word[0],) if key in grammar.rules or key in grammar.tokens}
    known |= {found.symbol.text: found.symbol.key for found in occurrences_in(block)}
    if key := known.get(word[0]):
        symbol = Symbol(key, word[0], *word.span())
        if any(name.start == symbol.start for name in _in_block(grammar, block, symbol, key in grammar.rules)):
            return Occurrence(block, symbol)
    return None


def clashes(file: Grammar, block: Block, symbol: Symbol, word: str) -> bool:
    """Whether `symbol`, if it were called `word`, would be mixed up with a label, variable or attribute of a rule."""
    return isinstance(file.notation, ToolNotation) and file.notation.code_clash(file, block, symbol, word)


def _in_block(file: Grammar, block: Block, symbol: Symbol, is_rule: bool) -> list[CodeName]:
    if not isinstance(file.notation, ToolNotation) or not (block.code or "$" in block.text):
        return []
    written = {found.symbol.start for found in occurrences_in(block) if found.symbol.key == symbol.key}
    found = file.notation.code_names(file, block, symbol, is_rule)
    by_start = {entry.start: entry for entry in found if entry.start not in written}
    return [by_start[start] for start in sorted(by_start)]
