"""Quotations, lists and counts, as messages word them."""

from collections.abc import Sequence

from grammar_ls.text.characters import abridged


def quoted(text: str, most: int = 48) -> str:
    return f"`{abridged(text, most)}`"


def listed(words: Sequence[str], conjunction: str = "and", most: int = 4) -> str:
    """`a`, `a and b`, `a, b and c`, `a, b, c, d and 7 more`."""
    if len(words) > most + 1:
        words = [*words[:most], f"{len(words) - most} more"]
    return words[0] if len(words) == 1 else f"{', '.join(words[:-1])} {conjunction} {words[-1]}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
