"""Where a symbol is named, in rules, directives and code."""

from typing import NamedTuple

from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Symbol
from grammar_ls.grammar.occurrences import Occurrence, occurrence_at, occurrences
from grammar_ls.notations.code_names import code_name_at, code_names


class Reference(NamedTuple):
    start: int
    end: int
    defines: bool


def symbol_at(grammar: Grammar, offset: int) -> Occurrence | None:
    return occurrence_at(grammar, offset) or code_name_at(grammar, offset)


def references(grammar: Grammar, symbol: Symbol, file: Grammar) -> list[Reference]:
    """Those in one file, in text order. A literal and the token that is declared for it are one symbol."""
    name = grammar.terminal_key(symbol.key)
    keys = [name, *(literal for literal, alias in grammar.aliases.items() if alias == name)]
    found = [Reference(*file.span(one.place), one.defines) for key in keys for one in occurrences(file, key)]
    named = symbol if name == symbol.key else symbol._replace(key=name, text=name)
    for block, start, end, doubt in code_names(file, named, name in grammar.written_rules):
        if not doubt:
            found.append(Reference(file.offset(block) + start, file.offset(block) + end, False))
    return sorted(found)
