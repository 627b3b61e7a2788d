"""Split an input into the grammar's own terminals."""

import re
from functools import cache
from typing import NamedTuple
from unicodedata import normalize

from grammar_ls.analysis.cfg import END, UNKNOWN, Cfg
from grammar_ls.grammar.model import literal_value
from grammar_ls.parsers.lexing.matcher import Matcher
from grammar_ls.parsers.lexing.patterns import PatternError, read_pattern
from grammar_ls.parsers.result import CannotRun, OutOfSteps, Token
from grammar_ls.text.characters import INVISIBLE

_EMPTY = ("ε", "ϵ", "λ")
_UNKNOWN_TEXT = re.compile(r"(?s)\w{1,40}|.")


class Vocabulary(NamedTuple):
    """How input spells the terminals that rules use."""

    words: dict[str, int]
    patterns: list[tuple[str, int]]
    """In the order of their declarations."""
    stand_ins: dict[str, int]
    """The names of the terminals that have a pattern. They count only where nothing else matches."""
    ends: tuple[str, ...]
    """What an input may end with, where the rules themselves write the end of input."""


def vocabulary(cfg: Cfg) -> Vocabulary:
    """Raises CannotRun for a bad `%token` pattern. Another tool's token is then spelled by its name alone."""
    grammar = cfg.grammar
    used = {t for t in cfg.terminal_of_bit if cfg.bits[t] and cfg.users[t] and t != END}
    keys = {cfg.keys[terminal]: terminal for terminal in used}
    keys |= {literal: cfg.numbers[literal] for literal in grammar.aliases if cfg.numbers[literal] in used}
    # `id` and `"id"` are two terminals of one spelling, and the literal comes last to win.
    words = {key: terminal for key, terminal in keys.items() if key[0] not in '"/'}
    words |= {value: terminal for key, terminal in keys.items() if (value := literal_value(key))}
    words = {normalize("NFD", word): terminal for word, terminal in words.items() if not word.isascii()} | words
    patterns = []
    for key, source in grammar.tokens.items():
        if source and cfg.numbers.get(key) in used:
            try:
                read_pattern(source)
                patterns.append((source, cfg.numbers[key]))
            except PatternError as error:
                if grammar.native:
                    raise CannotRun(f"the pattern of `{key}` cannot be read: {error}") from None
    patterned = {terminal for _, terminal in patterns}
    stand_ins = {word: terminal for word, terminal in words.items() if terminal in patterned}
    words = {word: terminal for word, terminal in words.items() if word not in stand_ins}
    return Vocabulary(words, patterns, stand_ins, ("$", "EOF") if cfg.users[END] else ())


def scan(known: Vocabulary, text: str, budget: int) -> tuple[list[Token], int]:
    """The tokens, and the steps that patterns took.

    The longest match wins. On a tie a word beats a pattern, and an earlier pattern a later one. White space is
    skipped where it begins no token.
    """
    lengths: dict[str, set[int]] = {}
    for word in known.words:
        lengths.setdefault(word[0], set()).add(len(word))
    stand_ins = sorted(known.stand_ins, key=len, reverse=True)
    matchers = [(Matcher(read_pattern(source), text), terminal) for source, terminal in known.patterns]
    beginning_with = cache(lambda character: [entry for entry in matchers if entry[0].may_begin(character)])
    tokens: list[Token] = []
    at = steps = 0
    while at < len(text):
        end, symbol = at, UNKNOWN
        for length in lengths.get(text[at], ()):
            if end < at + length <= len(text) and (word := text[at : at + length]) in known.words:
                end, symbol = at + length, known.words[word]
        for matcher, terminal in beginning_with(text[at]):
            matcher.steps = steps
            reached, steps = matcher.end(at, budget), matcher.steps
            if reached > end:
                end, symbol = reached, terminal
        if steps > budget:
            raise OutOfSteps("matching the `%token` patterns", budget)
        if end == at and not text[at].isspace():
            name = next((name for name in stand_ins if text.startswith(name, at)), "")
            end, symbol = at + len(name), known.stand_ins.get(name, UNKNOWN)
        if end > at:
            tokens.append(Token(symbol, text[at:end], at))
        elif not (text[at].isspace() or text[at] in INVISIBLE):
            return tokens + _rest(known, text, at, first=not tokens), steps
        at = max(end, at + 1)
    return tokens, steps


def _rest(known: Vocabulary, text: str, at: int, first: bool) -> list[Token]:
    rest = text[at:].rstrip()
    unknown = _UNKNOWN_TEXT.match(rest)
    return [Token(UNKNOWN, unknown[0], at)] if unknown and rest not in (*known.ends, *_EMPTY * first) else []
