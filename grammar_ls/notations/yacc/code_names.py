"""How code in a yacc file names symbols: `$expr`, `@expr`, a token's constant, or a string in Jison's lexer."""

import re
from collections.abc import Iterator

from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Block, Symbol
from grammar_ls.notations.tools.code import CodeName, is_written, labels, matches, token_constants

_SIGN = r"(?:\$(?:<[^<>]*>)?|@|(?<!\w)#)"


def code_names(file: Grammar, block: Block, symbol: Symbol, is_rule: bool) -> Iterator[CodeName]:
    if not is_rule:
        lexers = tuple(span for span in block.code if block.text.startswith("%lex", span.start))
        yield from matches(block, lexers, rf"""\breturn\s*\(?\s*['"](?P<name>{re.escape(symbol.text)})['"]""")
        yield from token_constants(file, block, tuple(span for span in block.code if span not in lexers), symbol.text)
    if is_written(block, symbol):
        # A label holds for one alternative only.
        doubt = "the label of that name" if symbol.text in labels(block) else ""
        yield from references(block, symbol.text, doubt)


def references(block: Block, word: str, doubt: str = "") -> Iterator[CodeName]:
    name = rf"(?P<name>{re.escape(word)})"
    yield from matches(block, block.code, rf"{_SIGN}\[\s*{name}\s*\]", doubt)
    yield from matches(block, block.code, rf"{_SIGN}{name}\b", doubt)
