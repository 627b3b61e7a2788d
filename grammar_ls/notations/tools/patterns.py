"""Terminals that a rule spells as a regular expression, in Lark and Yapps."""

import re

from grammar_ls.grammar.declarations import Terminal
from grammar_ls.grammar.model import Symbol, literal_key
from grammar_ls.notations.tools.reader import Reader
from grammar_ls.notations.tools.scanning import Token

_ONE_CHARACTER = re.compile(r"\\([^\w])|\[([^\\\]^])\]|([^\\.^$*+?{}\[\]()|])")
_PLAIN = re.compile(f"(?:{_ONE_CHARACTER.pattern})+")


def pattern_symbol(reader: Reader, token: Token, pattern: str) -> Symbol:
    """A literal if `pattern` matches one text only, such as `\\+` or `[+]`. Else a token, declared on the spot."""
    if _PLAIN.fullmatch(pattern):
        return Symbol(literal_key(_ONE_CHARACTER.sub(r"\1\2\3", pattern)), *token)
    symbol = Symbol(f"/{pattern}/", *token)
    reader.declare(Terminal, symbol, pattern=pattern)
    return symbol
