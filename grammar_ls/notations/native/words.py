"""Words that are several symbols: `aSb` in the compact notation, and `E-T` in any."""

import re
from collections.abc import Container

from grammar_ls.notations.spelling import (
    MARKS,
    PRECEDENCE,
    PRIMES,
    is_capital,
    is_name,
    is_quoted,
    is_usual,
    key_of,
)

_LONGEST_NAME = 24
_WHOLE_OPERATORS = frozenset(["<=", ">=", "==", "!=", ":=", "::=", "<>", "->", "=>", "&&", "||", "%empty", "..", "..."])


def is_wordlike(word: str) -> bool:
    """Whether letters look like one word (`Skip`, `goto`) rather than a run of symbols (`Sab`, `abcd`, `xyz`)."""
    long = len(word) > 3 and not set(word).isdisjoint("aeiou") if word.islower() else len(word) > 2
    return long and word.isalpha() and word[1:].islower() and not set(word[1:]) <= set("abcdefxyz")


def split_glued(word: str, names: Container[str], tokens: Container[str]) -> tuple[str, ...]:
    """Split a word into one symbol a character, except for rule names, declared tokens and the usual words."""
    key = key_of(word)
    if len(word) == 1 or key in names or key in tokens or is_quoted(word) or word in _WHOLE_OPERATORS:
        return (word,)
    if not is_name(word):
        return (word,) if word == PRECEDENCE else tuple(word)
    if word[0] in "<[⟨" or (is_usual(word) and not all(letter in names for letter in word)):
        return (word,)
    parts: list[str] = []
    at = 0
    while at < len(word):
        parts.append(_next_part(word, at, names, tokens))
        at += len(parts[-1])
    return tuple(parts)


def _next_part(word: str, at: int, names: Container[str], tokens: Container[str]) -> str:
    character = re.compile(rf".[{MARKS}{PRIMES}]*")
    ends = [match.end() for match in character.finditer(word, at, at + _LONGEST_NAME)]
    for end in reversed(ends):
        if (key := key_of(word[at:end])) in names or key in tokens:
            return word[at:end]
    run = re.compile("[a-z]+").match(word, at, at + _LONGEST_NAME)
    if run and is_usual(run[0]) and not (at and word[at - 1].islower()):
        return run[0]
    return word[at : ends[0]]


def glues_a_rule(word: str, names: Container[str], tokens: Container[str]) -> bool:
    """Whether a word joins a rule's name to letters or digits, and holds no other capital and no `_`."""
    if word.islower() or not is_name(word):
        return False
    if "-" in word:
        return any(glues_a_rule(part, names, tokens) for part in word.split("-") if part)
    keys = [key_of(part) for part in split_glued(word, names, tokens)]
    others = [key for key in keys if key not in names and key not in tokens]
    return (
        len(keys) > 1
        and any(key in names for key in keys)
        and not any(key[:1].isupper() or key == "_" for key in others)
    )


def split_hyphens(word: str, names: Container[str], tokens: Container[str]) -> tuple[str, ...]:
    """Split `E-T` or `expr-term` at the minus sign if its parts are rules. `expr-list` stays one name."""
    key = key_of(word)
    if "-" not in word or not word[0].isalnum() or key in names or key in tokens:
        return (word,)
    parts = [key_of(part) for part in word.split("-")]
    known = [part in names or part in ("id", "num") for part in parts]
    if all(known) or any(part in names and is_capital(part) for part in parts):
        return tuple(re.split("(-)", word))
    return (word,)
