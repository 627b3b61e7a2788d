"""Pieces of messages."""

from collections.abc import Sequence

from grammar_ls.analysis.cfg import END, Cfg, Kind
from grammar_ls.text.characters import abridged

_NOUNS = {Kind.GROUP: "group", Kind.OPTION: "option", Kind.LOOP: "loop", Kind.ONCE: "loop", Kind.TOKENS: "set"}


def quoted(text: str, most: int = 48) -> str:
    return f"`{abridged(text, most)}`"


def listed(words: Sequence[str], conjunction: str = "and", most: int = 4) -> str:
    """`a`, `a and b`, `a, b and c`, `a, b, c, d and 7 more`."""
    if len(words) > most + 1:
        words = [*words[:most], f"{len(words) - most} more"]
    return words[0] if len(words) == 1 else f"{', '.join(words[:-1])} {conjunction} {words[-1]}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def token_name(cfg: Cfg, token: int) -> str:
    return "the end of input" if token == END else quoted(cfg.spell(token))


def token_list(cfg: Cfg, tokens: int, conjunction: str = "or") -> str:
    members = cfg.members(tokens)
    # Only the first few are shown, and the rest are counted.
    return listed([token_name(cfg, token) for token in members[:5]] + [""] * (len(members) - 5), conjunction)


def noun(cfg: Cfg, nonterminal: int) -> str:
    return _NOUNS.get(cfg.kind(nonterminal), "rule")


def name(cfg: Cfg, symbol: int) -> str:
    """`Else`, or "the loop `x*`"."""
    spelled = quoted(cfg.spell(symbol))
    return f"the {noun(cfg, symbol)} {spelled}" if symbol in cfg.helpers else spelled


def alternatives(indices: Sequence[int]) -> str:
    return f"alternative{'s' * (len(indices) > 1)} {listed([str(index + 1) for index in indices])}"
