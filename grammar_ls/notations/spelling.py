"""How symbols are spelled, and which spellings are one symbol."""

import re
from functools import lru_cache

from grammar_ls.grammar.model import literal_key
from grammar_ls.text.characters import INVISIBLE, clean

STRONG_ARROWS = ("::=", "-->", "==>", "->", "=>", "→", "⇒", "⟶", "–>", "—>")
"""Arrows that hardly occur in anything but a rule."""
WEAK_ARROWS = (":=", "::", ":", "=")

BRACKETS = {"(": ")", "[": "]", "{": "}"}

BAR = "|"
"""The key of a token that parts two alternatives."""
EMPTY = ""
"""The key of a token that means the empty string wherever it stands."""

EMPTY_WORDS = frozenset(["λ", "eps", "epsilon", "lambda", "<>", "<empty>", "<ε>", "<eps>", "<epsilon>", "<lambda>"])
"""These mean empty as a whole alternative, in any case."""
DOUBTFUL_EMPTIES = (
    "e",
    "empty",
    "Empty",
    "EMPTY",
    "blank",
    "BLANK",
    "є",
    "Є",
    "Ɛ",
    "ξ",
    "空",
    "@",
    "$",
    "#",
    "∈",
    "∊",
    "€",
)
RARE_EMPTIES = ("!", "^", "~", "&", "-", "_", "∅", "Ø", "E", "nil", "null", "NULL", "none")
"""These are terminals, and doubtful only as the one way out of a recursive rule."""

USUAL_WORDS = frozenset(
    """and begin bool boolean break case char const digit div do double else end eof false float for id ident identifier
    if int integer letter long mod name nil not null num number of op or other print read real return short skip str
    string then true type until var void while write""".split()  # noqa: SIM905
)
"""Words that textbooks use as terminals."""

PRIMES = "'′’″"
OPENING_QUOTES = "\"'“”„‘’"
# `\w` leaves out combining marks, which decomposed accents and the scripts of India are written with.
MARKS = "\u0300-\u036f\u0483-\u0489\u05b0-\u05c7\u064b-\u065f\u0900-\u0e4e\u1dc0-\u1dff\u20d0-\u20ff\u3099\u309a"
NAME = rf"\w(?:[\w{MARKS}{INVISIBLE}{PRIMES}]++|-(?=\w))*+|<\w[^<>|\"\r\n]*+(?<!\s)>"

USED_NAME = NAME.replace(f"{PRIMES}]++|", rf"{PRIMES[1:]}]++|'(?![^\w\s'|]{{1,3}}')|")
"""In a right-hand side, a prime can also open a quoted sign, as in `'('expr')'`."""

_SAME_NAME = str.maketrans({"′": "'", "’": "'", "″": "''"})
_ESCAPES = {"n": "\n", "r": "\r", "t": "\t", "\\": "\\", '"': '"', "'": "'"}


def is_quoted(text: str) -> bool:
    return text[0] in OPENING_QUOTES and len(text) > 1


def is_name(text: str) -> bool:
    """Whether a token is a name, as opposed to quoted text or a sign."""
    return text[0].isalnum() or text[0] == "_" or (text[0] in "<[" and text[-1] in ">]" and any(map(str.isalnum, text)))


def is_usual(word: str) -> bool:
    """Whether textbooks use this word as a terminal, or for empty."""
    return (
        word.casefold() in USUAL_WORDS or word.casefold() in EMPTY_WORDS or (len(word) > 1 and word in DOUBTFUL_EMPTIES)
    )


def is_capital(key: str) -> bool:
    """Whether a name is one capital letter, with any primes or digits."""
    return key[0].isupper() and not key[1:].strip("0123456789'₀₁₂₃₄₅₆₇₈₉")


@lru_cache(maxsize=1 << 15)
def key_of(text: str) -> str:
    """The key of a token, which all spellings of one symbol share."""
    text = clean(text) or text
    if text == BAR:
        return BAR
    if is_quoted(text):
        value = re.sub(r"\\(u[0-9a-fA-F]{4}|.)", _unescape, text[1:-1]) if "\\" in text else text[1:-1]
        return literal_key(value) if value else EMPTY
    key = text if text.isascii() else text.translate(_SAME_NAME)
    if key in ("ε", "ϵ", "ɛ", "𝜀", "𝜖", "%empty"):
        return EMPTY
    return " ".join(key.split()) if is_name(text) else literal_key(text)


def _unescape(match: re.Match[str]) -> str:
    if len(match[1]) > 1 and not 0xD800 <= (code := int(match[1][1:], 16)) <= 0xDFFF:
        return chr(code)
    return _ESCAPES.get(match[1], match[0])
