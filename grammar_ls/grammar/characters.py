"""Sets of characters, and character classes: terminals that stand for any one character of a set."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from grammar_ls.grammar.model import literal_key, literal_value

LAST_CHARACTER = 0x10FFFF


@dataclass(frozen=True)
class Chars:
    """Any one character of a set."""

    ranges: tuple[tuple[int, int], ...]
    """Code points, both ends included. The ranges ascend and do not touch: build them with `of`."""

    @staticmethod
    def of(parts: Iterable[str | tuple[int, int]]) -> "Chars":
        """The union of single characters and ranges, as in `Chars.of("+-")` or `Chars.of([(48, 57)])`."""
        merged: list[tuple[int, int]] = []
        for first, last in sorted((ord(part), ord(part)) if isinstance(part, str) else part for part in parts):
            if merged and first <= merged[-1][1] + 1:
                merged[-1] = (merged[-1][0], max(merged[-1][1], last))
            elif first <= last:
                merged.append((first, last))
        return Chars(tuple(merged))

    def __or__(self, other: "Chars") -> "Chars":
        return Chars.of(self.ranges + other.ranges)

    def __invert__(self) -> "Chars":
        firsts = (0, *(last + 1 for _, last in self.ranges))
        lasts = (*(first - 1 for first, _ in self.ranges), LAST_CHARACTER)
        return Chars.of(zip(firsts, lasts, strict=True))

    def __sub__(self, other: "Chars") -> "Chars":
        return ~(~self | other)

    def __and__(self, other: "Chars") -> "Chars":
        return self - ~other

    def __contains__(self, character: str) -> bool:
        code = ord(character)
        return any(first <= code <= last for first, last in self.ranges)

    def in_either_case(self) -> "Chars":
        """With the other case of each letter. Long ranges stay as they are, since they hold whole alphabets."""
        letters = (chr(code) for first, last in self.ranges if last - first < 1_000 for code in range(first, last + 1))
        return self | Chars.of(
            case for letter in letters for case in (letter.lower(), letter.upper()) if len(case) == 1
        )


ANY_CHARACTER = Chars(((0, LAST_CHARACTER),))


def class_key(chars: Chars) -> str:
    """The key of the terminal for these characters: W3C's way to write them, or the literal if there is only one.

    The keys of classes, such as `[0-9a-f]` and `[^#xA]`, are the only ones that begin with `[`.
    """
    (lowest, _), (_, highest) = chars.ranges[0], chars.ranges[-1]
    if lowest == highest and not 0xD800 <= lowest <= 0xDFFF:
        return literal_key(chr(lowest))
    negated = (lowest, highest) == (0, LAST_CHARACTER) and len(chars.ranges) > 1
    text = ""
    after_code = False
    for first, last in (~chars if negated else chars).ranges:
        for sign, code in [("", first), ("-" * (last > first + 1), last)][: 1 + (last > first)]:
            character = chr(code)
            # A hexadecimal digit would be read as part of the code before it.
            joins = after_code and not sign and character in "0123456789abcdefABCDEF"
            after_code = joins or not (character.isascii() and character.isprintable()) or character in " #-[\\]^|"
            text += sign + (f"#x{code:X}" if after_code else character)
    return f"[{'^' * negated}{text}]"


@lru_cache(maxsize=1 << 10)
def class_chars(key: str) -> Chars | None:
    """The characters of a class, or None for the key of any other symbol."""
    if not key.startswith("["):
        return None
    negated = key.startswith("[^")
    ranges: list[tuple[int, int]] = []
    in_range = False
    for code, character in re.findall(r"#x([0-9A-F]+)|(.)", key[1 + negated : -1]):
        point = int(code, 16) if code else ord(character)
        if character != "-":
            ranges.append((ranges.pop()[0] if in_range else point, point))
        in_range = character == "-"
    return ~Chars.of(ranges) if negated else Chars.of(ranges)


def terminal_chars(key: str) -> Chars | None:
    """The characters of a class, or of a literal of one character. None for any other symbol."""
    value = literal_value(key)
    return Chars.of(value) if value and len(value) == 1 else class_chars(key)


def disjoint_parts(sets: Iterable[Chars]) -> dict[Chars, list[Chars]]:
    """Each set as a union of parts, as few as can be, such that any two parts are equal or share no character."""
    distinct = list(dict.fromkeys(sets))
    toggles: dict[int, int] = {}
    for number, chars in enumerate(distinct):
        for edge in (edge for first, last in chars.ranges for edge in (first, last + 1)):
            toggles[edge] = toggles.get(edge, 0) ^ 1 << number
    by_holders: dict[int, list[tuple[int, int]]] = {}
    holders = 0
    for edge, following in pairwise(sorted(toggles)):
        holders ^= toggles[edge]
        by_holders.setdefault(holders, []).append((edge, following - 1))
    parts = {holders: Chars(tuple(ranges)) for holders, ranges in by_holders.items()}
    return {
        chars: [part for holders, part in parts.items() if holders >> number & 1]
        for number, chars in enumerate(distinct)
    }
