"""The characters that ANTLR's literals, ranges and sets stand for."""

import re
from collections.abc import Callable, Iterator

from grammar_ls.grammar.characters import LAST_CHARACTER, Chars

_PIECE = re.compile(r"(?s)\\u\{[0-9a-fA-F]+\}|\\u[0-9a-fA-F]{4}|\\[pP]\{[^}]*\}|\\?.")
_ESCAPES = {"n": "\n", "r": "\r", "t": "\t", "b": "\b", "f": "\f", "\\": "\\"}


def _character(piece: str, quotable: str) -> str | None:
    """None for an escape that ANTLR 4 does not know. A backslash may stand before the characters of `quotable`."""
    if len(piece) <= 2:
        return piece if len(piece) == 1 else piece[1] if piece[1] in quotable else _ESCAPES.get(piece[1])
    code = int(piece[2:].strip("{}"), 16) if piece[1] == "u" else LAST_CHARACTER + 1
    return chr(code) if code <= LAST_CHARACTER else None


def literal_text(quoted: str) -> str:
    """What `'a\\n'` stands for. An unknown escape stands for the character after its backslash, as in ANTLR 3."""
    if "\\" not in quoted:
        return quoted[1:-1]
    text = "".join(_character(piece, "'") or piece[1:] for piece in _PIECE.findall(quoted[1:-1]))
    # Java writes a character past U+FFFF as two halves.
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")


def set_members(written: str) -> Iterator[tuple[str, str]]:
    """The members of `[a-z_]` as written: the two ends of each range, or one member twice."""
    pieces, at = _PIECE.findall(written[1:-1]), 0
    while at < len(pieces):
        is_range = at + 2 < len(pieces) and pieces[at + 1] == "-"
        yield pieces[at], pieces[at + 2 * is_range]
        at += 3 if is_range else 1


def is_property(piece: str) -> bool:
    return piece[:3] in ("\\p{", "\\P{")


def set_characters(written: str, ignore_case: bool, unknown: list[str]) -> Chars:
    """The characters of `[a-z\\p{L}]`. A Unicode property that is not known exactly is added to `unknown`."""
    ranges: list[tuple[int, int]] = []
    for first, last in set_members(written):
        if is_property(first):
            from grammar_ls.notations.antlr.lexer.unicode import unicode_property

            characters, exact = unicode_property(first[3:-1])
            ranges += (characters if first[1] == "p" else ~characters).ranges
            unknown += [] if exact else [first]
        else:
            ranges += character_range(_code(first), _code(last), ignore_case)
    return Chars.of(ranges)


def character_range(first: int, last: int, ignore_case: bool) -> list[tuple[int, int]]:
    """To ignore case, ANTLR adds the other case of the two ends, if both are of one case and as far apart in either."""
    lower, upper = ((_in_case(first, case), _in_case(last, case)) for case in (str.lower, str.upper))
    one_case = (lower[0] == first) == (lower[1] == last)
    return (
        [lower, upper] if ignore_case and one_case and lower[1] - lower[0] == upper[1] - upper[0] else [(first, last)]
    )


def _in_case(code: int, case: Callable[[str], str]) -> int:
    changed = case(chr(code))
    return ord(changed) if len(changed) == 1 else code


def _code(piece: str) -> int:
    return ord(_character(piece, "-]") or piece[-1])


def literal_fault(quoted: str) -> str:
    """Why ANTLR 4 refuses this literal, or nothing."""
    if len(quoted) == 2:
        return "a literal cannot be empty\nhelp: leave the alternative empty, or make it optional with `?`"
    pieces = _PIECE.findall(quoted[1:-1]) if "\\" in quoted else ()
    return next((_bad_escape(piece) for piece in pieces if _character(piece, "'") is None), "")


def set_fault(written: str) -> str:
    """Why ANTLR 4 refuses this set, or nothing."""
    for first, last in set_members(written):
        if first != last and (is_property(first) or is_property(last)):
            return "a Unicode property cannot be the end of a range\nhelp: write `\\-` for the character"
        if bad := [piece for piece in (first, last) if not is_property(piece) and _character(piece, "-]") is None]:
            return _bad_escape(bad[0])
        if _code(first) > _code(last):
            return f"the range `{first}-{last}` is empty\nhelp: put its ends in order, or write `\\-` for the character"
    return "a set cannot be empty" if written == "[]" else ""


def _bad_escape(piece: str) -> str:
    return f"ANTLR 4 has no escape `{piece[:12]}` here\nhelp: drop the backslash, or write `\\\\` for a backslash"
