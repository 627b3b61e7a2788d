"""How symbols are spelled, and which spellings are one symbol."""

import re
from functools import lru_cache

from grammar_ls.grammar.characters import ANY_CHARACTER, class_chars
from grammar_ls.grammar.model import literal_key
from grammar_ls.notations.native.classes import CODE_POINT, class_end, is_list_of_characters, key_of_class
from grammar_ls.text.characters import INVISIBLE, clean

STRONG_ARROWS = ("::=", "-->", "==>", "->", "=>", "→", "⇒", "⟶", "–>", "—>", "⟹", "➔", "➝", "∷=", "⩴")
"""Arrows that hardly occur in anything but a rule."""
WEAK_ARROWS = (":=", "::", ":", "=")
ARROW = "|".join(map(re.escape, STRONG_ARROWS + WEAK_ARROWS))
TERMINATORS = ";."

BRACKETS = {"(": ")", "[": "]", "{": "}"}

CLOSERS = tuple(BRACKETS.values())
BAR = "|"
"""The key of a token that parts two alternatives."""
BARS = "|∣｜¦│"
"""The bar, and how typeset text prints it."""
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
NAME_MARKS = "*~`´^"
"""Some write these at the end of a name, in place of a prime."""
OPENING_QUOTES = "\"'“”„‘’`´«"
END_WORDS = ("EOF", "<EOF>")
PRECEDENCE = "%prec"
# `\w` leaves out combining marks, which decomposed accents and the scripts of India are written with.
MARKS = "\u0300-\u036f\u0483-\u0489\u05b0-\u05c7\u064b-\u065f\u0900-\u0e4e\u1dc0-\u1dff\u20d0-\u20ff\u3099\u309a"
NAME = rf"\w(?:[\w{MARKS}{INVISIBLE}{PRIMES}]++|-(?=\w))*+|<\w[^<>|\"\r\n]*+(?<!\s)>|⟨\w[^⟨⟩|\r\n]*+(?<!\s)⟩"

USED_NAME = NAME.replace(f"{PRIMES}]++|", rf"{PRIMES[1:]}]++|'(?![^\w\s'|]{{1,3}}')|")
"""In a right-hand side, a prime can also open a quoted sign, as in `'('expr')'`."""

_SAME_NAME = str.maketrans({"′": "'", "’": "'", "″": "''", "⟨": "<", "⟩": ">"})
_ESCAPES = {"n": "\n", "r": "\r", "t": "\t", "\\": "\\", '"': '"', "'": "'"}


def is_quoted(text: str) -> bool:
    """Whether a token is set off as a terminal: by quotes, as W3C's `#x41`, or as ISO's `? any digit ?`."""
    return len(text) > 1 and (text[0] in OPENING_QUOTES or text[:2] == "#x" or is_special_sequence(text))


def is_special_sequence(text: str) -> bool:
    return len(text) > 2 and text[0] == "?" == text[-1]


def is_class(text: str) -> bool:
    return len(text) > 2 and text[0] == "[" and text[-1] == "]"


def quoted(value: str, quote: str = '"') -> str:
    """How to write the literal that stands for a text."""
    quote, other = ("'", '"') if quote == "'" else ('"', "'")
    quote = other if quote in value and other not in value else quote
    escapes = {
        character: f"\\{letter}" for letter, character in _ESCAPES.items() if letter not in "'\"" or letter == quote
    }
    plain = (escapes.get(c) or (c if c.isprintable() or ord(c) > 0xFFFF else f"\\u{ord(c):04X}") for c in value)
    return quote + "".join(plain) + quote


def class_text(key: str, written: str = "") -> str:
    """How to write a class so that every native notation takes it for one: as `written`, if that will do."""
    for text in filter(None, (written, key)):
        if class_end(text, 0) == len(text) and key_of_class(text) == key and not is_list_of_characters(text[1:-1]):
            return text
    ranges = (class_chars(key) or ANY_CHARACTER).ranges
    return "[" + "".join(f"#x{first:X}" + f"-#x{last:X}" * (last > first) for first, last in ranges) + "]"


def may_mean_empty(word: str) -> bool:
    return word.casefold() in EMPTY_WORDS or word in DOUBTFUL_EMPTIES + RARE_EMPTIES


def is_name(text: str) -> bool:
    """Whether a token is a name or a class, as opposed to quoted text or a sign."""
    bracketed = text[0] in "<⟨" and text[-1] in ">⟩" and any(map(str.isalnum, text))
    return text[0].isalnum() or text[0] == "_" or bracketed or is_class(text)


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
    if len(text) == 1 and text in BARS:
        return BAR
    if is_class(text) and class_end(text, 0) == len(text):
        return key_of_class(text)
    if re.fullmatch(CODE_POINT, text):
        return key_of_class(f"[{text}]")
    if text[0] in OPENING_QUOTES and len(text) > 1:
        text = text[1:-1] if text.startswith("``") else text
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
