"""Expressions of the scanner model in the syntax of Python's `re`, and sets of characters out of that syntax."""

import re
from bisect import bisect_right
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache, lru_cache
from typing import assert_never

from grammar_ls.grammar.characters import ANY_CHARACTER, LAST_CHARACTER, Chars
from grammar_ls.grammar.lexer import (
    Alternation,
    Concatenation,
    EndOfText,
    Expression,
    Lookahead,
    Pattern,
    Reference,
    Repetition,
    Text,
)
from grammar_ls.grammar.lexer_rules import single_character, without_left_recursion
from grammar_ls.parsers.lexing.patterns import PatternError, scoped

END_OF_TEXT = r"\Z"
"""As an atom to take, it matches the empty character that an automaton reads after the last one."""

REGEX_SIZE = 100_000
"""Characters of one pattern with its fragments written out."""

_NAMED = {"\n": r"\n", "\r": r"\r", "\t": r"\t", "\f": r"\f"}
_ALTERNATION, _CONCATENATION, _ATOM = range(3)
"""How tightly a piece of a pattern binds."""


def regex_source(expression: Expression, fragments: Mapping[str, Expression]) -> str:
    """Raises PatternError if the expression is recursive or too large."""
    return _Writer(fragments).write(expression, _ALTERNATION)


class _Writer:
    def __init__(self, fragments: Mapping[str, Expression]) -> None:
        self.fragments = fragments
        self.open: list[str] = []

    def write(self, expression: Expression, needed: int) -> str:
        source, binding = self._piece(expression)
        if len(source) > REGEX_SIZE:
            raise PatternError(f"with its fragments written out, it has more than {REGEX_SIZE:,} characters", 0, 0)
        return source if binding >= needed else f"(?:{source})"

    def _piece(self, expression: Expression) -> tuple[str, int]:
        match expression:
            case Chars():
                return _class_source(expression), _ATOM
            case Text(value, ignore_case):
                source = "".join(_escaped(character, r"\.^$*+?{}[]()|") for character in value)
                if ignore_case and value.lower() != value.upper():
                    return f"(?i:{source})", _ATOM
                return source, _ATOM if len(value) == 1 else _CONCATENATION
            case EndOfText():
                return END_OF_TEXT, _CONCATENATION
            case Pattern(source):
                return scoped(source), _ALTERNATION
            case Lookahead(body):
                return f"(?={self.write(body, _ALTERNATION)})", _CONCATENATION
            case Reference(name):
                return self._fragment(name)
            case Concatenation(parts):
                return "".join(self.write(part, _CONCATENATION) for part in parts), _CONCATENATION
            case Alternation(options):
                if (characters := single_character(expression, self.fragments)) is not None:
                    return _class_source(characters), _ATOM
                return "|".join(self.write(option, _ALTERNATION) for option in options), _ALTERNATION
            case Repetition(body, repeat, greedy):
                return self.write(body, _ATOM) + repeat + "?" * (not greedy), _CONCATENATION
            case _:
                assert_never(expression)

    def _fragment(self, name: str) -> tuple[str, int]:
        if name in self.open or len(self.open) > 30:
            raise PatternError(f"`{name}` is recursive" if name in self.open else "its fragments nest too deeply", 0, 0)
        self.open.append(name)
        piece = self._piece(without_left_recursion(name, self.fragments.get(name, Chars(()))))
        self.open.pop()
        return piece


def longest_first(expression: Expression, fragments: Mapping[str, Expression]) -> Expression:
    """The expression with its fragments written out and its longer options first, since `re` takes the first that fits.

    It must not be recursive.
    """
    match expression:
        case Reference(name):
            return longest_first(without_left_recursion(name, fragments.get(name, Chars(()))), fragments)
        case Concatenation(parts):
            return Concatenation(tuple(longest_first(part, fragments) for part in parts))
        case Alternation(options):
            own = [longest_first(option, fragments) for option in options]
            return Alternation(tuple(sorted(own, key=_length, reverse=True)))
        case Repetition(body):
            return replace(expression, body=longest_first(body, fragments))
    return expression


def _length(expression: Expression) -> int:
    """Of the longest match that goes round each loop once."""
    match expression:
        case Text(value):
            return len(value)
        case Concatenation(parts):
            return sum(map(_length, parts))
        case Alternation(options):
            return max(map(_length, options), default=0)
        case Repetition(body):
            return _length(body)
    return 1


def _class_source(characters: Chars) -> str:
    if characters == ANY_CHARACTER or not characters.ranges:
        return r"[\s\S]" if characters.ranges else r"[^\s\S]"
    negated = characters.ranges[-1][1] == LAST_CHARACTER
    ranges = (~characters if negated else characters).ranges
    if not negated and ranges[0][0] == ranges[-1][1]:
        return _escaped(chr(ranges[0][0]), r"\.^$*+?{}[]()|")
    ends = ([_escaped(chr(code), r"\^[]-&~|") for code in sorted({first, last})] for first, last in ranges)
    joined = ("-" * (last - first > 1) for first, last in ranges)
    return f"[{'^' * negated}{''.join(map(str.join, joined, ends))}]"


def _escaped(character: str, special: str) -> str:
    if " " <= character <= "~":
        return "\\" * (character in special) + character
    code = ord(character)
    return _NAMED.get(character) or (rf"\u{code:04x}" if code <= 0xFFFF else rf"\U{code:08x}")


@lru_cache(maxsize=1024)
def membership(atom: str | Chars) -> Callable[[str], object]:
    """The test of whether an atom matches a character."""
    if isinstance(atom, str):
        return re.compile(atom).match
    if len(atom.ranges) == 1 and atom.ranges[0][0] == atom.ranges[0][1]:
        return chr(atom.ranges[0][0]).__eq__
    edges = [edge for first, last in atom.ranges for edge in (first, last + 1)]
    return lambda character: character and bisect_right(edges, ord(character)) % 2


@lru_cache(maxsize=1024)
def characters_of(atom: str | Chars) -> Chars:
    if isinstance(atom, Chars):
        return atom
    if (
        len(plain := atom.removeprefix("\\")) == 1
        and atom not in (".", END_OF_TEXT)
        and plain.isalnum() == (plain == atom)
    ):
        return Chars.of(plain)
    runs = () if atom == END_OF_TEXT else re.finditer(f"(?:{atom})+", _all_characters())
    return Chars.of((run.start(), run.end() - 1) for run in runs)


@cache
def _all_characters() -> str:
    from array import array

    return array("I", range(LAST_CHARACTER + 1)).tobytes().decode("utf-32", "surrogatepass")
