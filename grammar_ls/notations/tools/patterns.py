"""The regular expressions of Lark and Yapps, which are those of Python."""

import re
import warnings
from functools import lru_cache
from importlib import import_module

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


def pattern_fault(pattern: str) -> str:
    """Why `re` cannot read a pattern, or nothing."""
    return _examined(pattern)[0]


def pattern_widths(pattern: str) -> tuple[int, int]:
    """The least and the most characters that a pattern matches."""
    return _examined(pattern)[1]


@lru_cache(maxsize=4_096)
def _examined(pattern: str) -> tuple[str, tuple[int, int]]:
    # Only the parser inside `re` tells the widths, and Lark asks it too.
    try:
        with warnings.catch_warnings(action="ignore"):
            return "", import_module("re._parser").parse(pattern).getwidth()
    except (re.error, OverflowError, ValueError, RecursionError) as error:
        return getattr(error, "msg", "it is too large"), (1, 1)
