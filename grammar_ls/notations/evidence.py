"""The signs by which a notation is recognised.

The package of each tool's notation has a module `evidence`, which is all that detection imports of it. It holds
`EVIDENCE`, a tuple of the rows below, and `ENDINGS`, which maps the file endings that are the tool's own to its name.
"""

import re
from collections.abc import Callable
from enum import IntEnum
from typing import NamedTuple

# Parts of patterns. A pattern sees each line after a `\n`, and no block comment that begins a line.
LINE = r"\n[ \t]*+"
SPACING = r"(?:\s++|(?://|#).*+){0,200}+"
TOP = r"\A(?:\s++|//.*+)*+"
ARROW = "[-–—]+>|[→⇒⟶⟹➔➝⩴]|::=|∷=|=+>"
TEXTBOOK_RULE = rf"\n[\w<][^\s:=→⇒⟶–—-]*+[ \t]*+(?:{ARROW})"
COLON_RULE = rf"{LINE}[\w.'-]++\s*+(?:\[\w+\]\s*+)?:(?!:?=)"


class Rank(IntEnum):
    """How much a sign tells. Of the rows that hold, the one of the lowest rank decides."""

    HEADER = 1
    PARTIAL_HEADER = 2
    """What is left to go by while a header is typed."""
    DIRECTIVE = 3
    RULES = 4
    """The look of the rules."""
    WEAK = 5


class Evidence(NamedTuple):
    """One sign of a notation. Give several, so that one half-typed sign changes nothing."""

    notation: str | Callable[[str, str], str]
    """Its name, or a function that tells its versions apart, from what the patterns see and the whole text."""
    rank: Rank
    words: str
    """`sign` can only match where one of these stands, so that it is seldom compiled. They are parted by spaces."""
    sign: str
    also: str = ""
    unless: str = ""

    def holds(self, text: str) -> bool:
        # A search for one character is many times faster than one for a word.
        return (
            any(word[0] in text and word[-1] in text and word in text for word in self.words.split(" "))
            and not (self.unless and re.search(self.unless, text))
            and bool(re.search(self.sign, text))
            and bool(not self.also or re.search(self.also, text))
        )
