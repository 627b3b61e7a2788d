"""The Unicode properties of `\\p{...}`, as far as Python's own tables tell them."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache
from itertools import groupby

from grammar_ls.grammar.characters import LAST_CHARACTER, Chars

_CATEGORIES = """
    L letter, Lu uppercaseletter, Ll lowercaseletter, Lt titlecaseletter, Lm modifierletter, Lo otherletter,
    M mark, Mn nonspacingmark, Mc spacingmark, Me enclosingmark,
    N number, Nd decimalnumber digit, Nl letternumber, No othernumber,
    P punctuation punct, Pc connectorpunctuation, Pd dashpunctuation, Ps openpunctuation, Pe closepunctuation,
    Pi initialpunctuation, Pf finalpunctuation, Po otherpunctuation,
    S symbol, Sm mathsymbol, Sc currencysymbol, Sk modifiersymbol, So othersymbol,
    Z separator, Zs spaceseparator, Zl lineseparator, Zp paragraphseparator,
    C other, Cc control cntrl, Cf format, Cs surrogate, Co privateuse, Cn unassigned
"""
_CATEGORY_OF = {name.lower(): entry.split()[0] for entry in _CATEGORIES.split(",") for name in entry.split()}

_OTHER_ID_START = Chars.of("\u1885\u1886\u2118\u212e\u309b\u309c")
_OTHER_ID_CONTINUE = Chars.of(["\xb7", "\u0387", (0x1369, 0x1371), "\u19da"])
_PICTURES = Chars.of([*"\xa9\xae", (0x231A, 0x231B), (0x23E9, 0x23F3), (0x2600, 0x27BF), (0x1F000, 0x1FAFF)])


def unicode_property(written: str) -> tuple[Chars, bool]:
    """The characters, and whether they are exactly those of the property."""
    name = re.sub(r"^(generalcategory|gc|script|sc)=", "", re.sub(r"[-_ ]", "", written.lower()))
    if name in _CATEGORY_OF:
        return _categories(_CATEGORY_OF[name]), True
    if (exact := _binary_property(name)) is not None:
        return exact, True
    if name in ("alpha", "alphabetic", "alnum"):
        return _categories("L", "Nl", "Mc", *["Nd"] * (name == "alnum")), False
    if name.startswith(("emoji", "extendedpictographic")):
        return _PICTURES, False
    # The name of a letter nearly always begins with that of its script.
    script = "CJK " if name == "han" else f"{name.upper()} "
    return _where(lambda character: unicodedata.name(character, "").startswith(script)) if name.isalpha() else Chars(
        ()
    ), False


def _binary_property(name: str) -> Chars | None:
    def id_start() -> Chars:
        return (_categories("L", "Nl") | _OTHER_ID_START) - Chars.of("\u2e2f")

    properties: dict[str, Callable[[], Chars]] = {
        "idstart ids": id_start,
        "idcontinue idc": lambda: id_start() | _categories("Mn", "Mc", "Nd", "Pc") | _OTHER_ID_CONTINUE,
        "xidstart xids": lambda: _where(str.isidentifier) - Chars.of("_"),
        "xidcontinue xidc": lambda: _where(lambda character: f"a{character}".isidentifier()),
        "otheridstart": lambda: _OTHER_ID_START,
        "otheridcontinue": lambda: _OTHER_ID_CONTINUE,
        "whitespace wspace space": lambda: _categories("Z") | Chars.of([(9, 13), "\x85"]),
        "patternwhitespace patws": lambda: Chars.of([(9, 13), *" \x85\u200e\u200f\u2028\u2029"]),
        "lowercase lower": lambda: _where(str.islower),
        "uppercase upper": lambda: _where(str.isupper),
        "casedletter lc": lambda: _categories("Lu", "Ll", "Lt"),
        "asciihexdigit ahex": lambda: Chars.of("0123456789abcdefABCDEF"),
    }
    return next((characters() for names, characters in properties.items() if name in names.split()), None)


def _categories(*prefixes: str) -> Chars:
    return Chars.of((first, last) for category, first, last in _category_runs() if category.startswith(prefixes))


@cache
def _category_runs() -> list[tuple[str, int, int]]:
    runs, at = [], 0
    for category, run in groupby(map(unicodedata.category, map(chr, range(LAST_CHARACTER + 1)))):
        size = len([*run])
        runs.append((category, at, at + size - 1))
        at += size
    return runs


def _where(test: Callable[[str], bool]) -> Chars:
    assigned = (run for run in _category_runs() if run[0] not in ("Cn", "Co", "Cs"))
    return Chars.of(chr(code) for _, first, last in assigned for code in range(first, last + 1) if test(chr(code)))
