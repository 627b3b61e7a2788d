"""The rules that a scanner runs: those of the notation's lexer, and one for each literal, class and bare name."""

from typing import NamedTuple
from unicodedata import normalize

from grammar_ls.analysis.cfg import END, Cfg
from grammar_ls.analysis.sets.reachable import UNREACHED, reach
from grammar_ls.grammar.characters import class_chars
from grammar_ls.grammar.lexer import Lexer, Pattern, Text, TokenRule
from grammar_ls.grammar.model import literal_value
from grammar_ls.parsers.lexing.patterns import PatternError, read_pattern
from grammar_ls.parsers.result import CannotRun


class ScannerRules(NamedTuple):
    rules: tuple[TokenRule, ...]
    """In the order in which they win a tie."""
    spellings: dict[str, int]
    """Every name and literal of a terminal that the grammar uses."""
    names: frozenset[str]
    """Those of the spellings that are no literals."""
    notes: tuple[str, ...]


def scanner_rules(cfg: Cfg, lexer: Lexer) -> ScannerRules:
    """Raises CannotRun."""
    if lexer.errors:
        raise CannotRun(lexer.errors[0])
    used = set(cfg.used_terminals()) - {END}
    if not lexer.complete:
        used -= _unused_spacing(cfg, used)
    own, notes = [], [*lexer.notes]
    for rule in lexer.rules:
        if lexer.complete or rule.action != "token" or cfg.numbers.get(rule.key) in used:
            if fault := _fault(rule):
                if cfg.grammar.native:
                    raise CannotRun(fault)
                notes.append(f"{fault}, so it matches nothing")
            else:
                own.append(rule)
    given = {cfg.numbers.get(rule.key) for rule in lexer.rules}
    keys = {cfg.keys[terminal]: terminal for terminal in sorted(used, key=cfg.keys.__getitem__)}
    keys |= {literal: cfg.numbers[literal] for literal in cfg.grammar.aliases if cfg.numbers[literal] in used}
    # `id` and `"id"` are two terminals of one spelling, and the literal comes last to win.
    names = {key: terminal for key, terminal in keys.items() if key[0] not in '"/'}
    literals = {value: terminal for key, terminal in keys.items() if (value := literal_value(key))}
    classes = [TokenRule(key, characters) for key in names if (characters := class_chars(key))]
    given |= {cfg.numbers[rule.key] for rule in classes}
    words = {word: t for word, t in (literals if lexer.complete else names | literals).items() if t not in given}
    if not lexer.complete:
        words = {normalize("NFD", word): t for word, t in words.items() if not word.isascii()} | words
    implied = [TokenRule(cfg.keys[t], Text(word, lexer.ignore_case)) for word, t in words.items()]
    return ScannerRules((*implied, *classes, *own), names | literals, frozenset(names.keys() - literals), tuple(notes))


def _unused_spacing(cfg: Cfg, used: set[int]) -> set[int]:
    """White space that only unreachable rules name, as in a leftover `space = " "`. It is skipped like any other."""
    spacing = {terminal for terminal in used if (literal_value(cfg.keys[terminal]) or "").isspace()}
    parents = reach(cfg) if spacing else []
    return {terminal for terminal in spacing if parents[terminal] == UNREACHED}


def _fault(rule: TokenRule) -> str:
    try:
        if isinstance(rule.body, Pattern):
            read_pattern(rule.body.source)
    except PatternError as error:
        return f"the pattern of `{rule.key}` cannot be read: {error}"
    return ""
