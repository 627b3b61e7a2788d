"""Which names each notation allows."""

import keyword
import re

from grammar_ls.grammar.grammar import Grammar
from grammar_ls.notations.native.spelling import EMPTY, EMPTY_WORDS, NAME, key_of

_ASCII = r"[A-Za-z_][A-Za-z0-9_]*", "ASCII letters, digits and `_`, and does not begin with a digit"
_ANTLR = r"[A-Za-z][A-Za-z0-9_]*", "ASCII letters, digits and `_`, and begins with a letter"
_SPELLINGS = {
    "antlr2": _ANTLR,
    "antlr3": _ANTLR,
    "antlr4": (r"[^\W\d_]\w*", "letters, digits and `_`, and begins with a letter"),
    "lark": (r"_?[a-z][a-z0-9_]*|_?[A-Z][A-Z0-9_]*", "digits, `_` and ASCII letters of one case, a letter first"),
    "llgen": _ASCII,
    "yacc": (r"[A-Za-z_](?:[A-Za-z0-9_]|[.-](?=\w))*", _ASCII[1]),
    "yapps": _ASCII,
}
_NATIVE = rf"(?!\d+$)(?:{NAME})", "letters, digits, `_`, inner `-` and primes, or words in `<angle brackets>`"

_COMMON = "EOF catch options private protected public returns throws tokens"
_KEYWORDS = {
    "antlr2": f"{_COMMON} class exception extends header lexclass Lexer Parser TreeParser",
    "antlr3": f"{_COMMON} DOWN EOR UP finally fragment grammar import lexer parser scope tree",
    "antlr4": f"{_COMMON} channels finally fragment grammar import lexer locals mode parser",
    "yacc": "error",
    "llgen": "EOFILE",
    "yapps": "ignore option parser rule token self",
}
_JAVA = """abstract assert boolean break byte case char class const continue default do double else enum extends false
final float for goto if implements instanceof int interface long native new null package return short static strictfp
super switch synchronized this throw transient true try void volatile while"""


def is_keyword(grammar: Grammar, name: str) -> bool:
    return name in _KEYWORDS.get(grammar.notation, "").split()


def objection(grammar: Grammar, old: str, new: str, is_rule: bool) -> str:
    """Why the symbol spelled `old` cannot be called `new`, whatever else the file holds. Nothing if it can."""
    notation = grammar.notation
    pattern, wording = _SPELLINGS.get(notation, _NATIVE)
    if not re.fullmatch(pattern, new):
        bracketed = grammar.native and re.fullmatch(pattern, f"<{new}>")
        return f"`{new}` is not a name: " + (f"write `<{new}>`" if bracketed else f"a name is made of {wording}")
    if grammar.native:
        return f"`{new}` means empty" if key_of(new) == EMPTY or new.casefold() in EMPTY_WORDS else ""
    if is_keyword(grammar, new):
        return f"`{new}` is a keyword of this notation"
    if notation.startswith(("antlr", "lark")) and _is_capital(new) != _is_capital(old):
        kind, case = ("token", "a capital") if _is_capital(old) else ("rule", "a small letter")
        return f"in this notation, the name of a {kind} begins with {case}"
    if notation == "yapps" and keyword.iskeyword(new):
        return f"`{new}` is a keyword of Python, in which Yapps makes a variable of each name"
    if notation in ("antlr2", "antlr3") and is_rule and new in _JAVA.split() and _generates_java(grammar):
        return f"`{new}` is a keyword of Java, in which ANTLR makes a method of each rule"
    return ""


def _is_capital(name: str) -> bool:
    return name.lstrip("_")[:1].isupper()


def _generates_java(grammar: Grammar) -> bool:
    return all(entry.value == "language=Java" for _, entry in grammar.options if entry.value.startswith("language="))
