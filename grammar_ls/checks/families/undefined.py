"""`undefined-symbol`. A name with no rule is a terminal, unless it was evidently meant to have one."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.cfg import END, Cfg
from grammar_ls.checks import phrases
from grammar_ls.checks.context import Context
from grammar_ls.checks.finding import Code, Finding
from grammar_ls.checks.misspellings import misspellings
from grammar_ls.grammar.declarations import Sample, Start
from grammar_ls.grammar.grammar import Grammar, Remedy
from grammar_ls.grammar.model import Place, Symbol, literal_value, mentions
from grammar_ls.notations.spelling import is_capital, is_usual

CODES = (Code("undefined-symbol", "warning", "A symbol lacks the rule that it is meant to have."),)

_TOKEN_CLASSES = frozenset(
    """atom character comment constant eol indent dedent keyword label lit literal newline numeral space
    symbol text token variable whitespace word""".split()  # noqa: SIM905
)


class UndefinedNames(NamedTuple):
    """The names that lack a rule, each with its reason, and what that was concluded from."""

    words: list[str]
    quoted: int
    """How many terminals are words in quotes."""
    basis: object
    misspelled: dict[str, str]
    reasons: dict[str, str]
    suggestions: dict[str, str]


def find_undefined(analysis: Analysis, previous: UndefinedNames | None) -> UndefinedNames:
    cfg, grammar = analysis.cfg, analysis.grammar
    used = [cfg.keys[s] for s in cfg.terminal_of_bit if s != END and cfg.bits[s] and cfg.users[s]]
    quoted = sum(key[0] == '"' and key[1].isalpha() for key in used)
    words = sorted(key for key in used if literal_value(key) is None and key not in grammar.tokens)
    lacking = grammar.notation.undefined(grammar, words)
    words = words if grammar.native else [*lacking]
    names = [*grammar.rules, *grammar.tokens]
    basis = grammar.notation, names, len(grammar.rules)
    if not previous or previous.basis != basis:
        near = misspellings(words, names)
    elif (previous.words, previous.quoted) == (words, quoted):
        return previous
    else:
        near = {word: previous.misspelled[word] for word in words if word in previous.misspelled}
        near |= misspellings(set(words).difference(previous.words), names)
    reasons = _native_reasons(grammar, words, quoted, near) if grammar.native else lacking
    folded = {name.casefold(): name for name in (*grammar.tokens, *grammar.rules)} if reasons else {}
    cased = {
        word: folded[form]
        for word in reasons
        for form in (word.casefold().strip("<>"), f"<{word.casefold()}>")
        if form in folded
    }
    return UndefinedNames(words, quoted, basis, near, reasons, near | cased)


def _native_reasons(grammar: Grammar, words: list[str], quoted: int, near: dict[str, str]) -> dict[str, str]:
    # Numbers and character classes spell themselves.
    words = [word for word in words if not word[0].isdigit() and not word.startswith("[")]
    if any(literal_value(token) is None for token in grammar.tokens):
        return dict.fromkeys(words, "has no rule, and no `%token` line declares it")
    alike = _spelled_like_rules(grammar, words) or _bare_among_quoted(grammar, words, quoted)
    reasons = dict.fromkeys(alike, "is spelled like a rule's name, but has no rule")
    reasons |= {word: "has no rule" for word in words if word.startswith("<") or (word in near and not is_usual(word))}
    return reasons


@lru_cache(maxsize=1 << 12)
def _style(name: str) -> str:
    """How a name is capitalised."""
    if is_capital(name):
        return "A"
    return "<a>" if name[0] == "<" else "AA" if name.isupper() else "Aa" if name[0].isupper() else "aa"


def _spelled_like_rules(grammar: Grammar, words: list[str]) -> list[str]:
    styles = {_style(name) for name in islice(grammar.rules, 200)}
    alike = [word for word in words if _style(word) in styles]
    others = len(words) - len(alike)
    count = Counter(map(_style, alike))
    # One usual word in a style shows that terminals are spelled in it too.
    shared = {_style(word) for word in alike if is_usual(word)}
    clear = {
        "A": others >= count["A"] or (count["A"] <= 10 and "AA" not in map(_style, words)),
        "Aa": others >= count["Aa"],
        "AA": others >= 2 * count["AA"],
        "aa": others >= 2 * count["aa"],
    }
    return [word for word in alike if _style(word) not in shared and clear.get(_style(word))]


def _bare_among_quoted(grammar: Grammar, words: list[str], quoted: int) -> list[str]:
    """The few unquoted words of a file that quotes its keywords, unless one is named like a token, as `ident` is."""
    if not 0 < 3 * len(words) <= quoted:
        return []
    styles = {_style(name) for name in islice(grammar.rules, 200)} - {"AA"}
    alike = [word for word in words if _style(word) in styles]
    parts = (part for word in alike for part in re.findall(r"[A-Z]?[^\W_A-Z\d]+", word)[-1:])
    return [] if any(is_usual(part) or part.lower() in _TOKEN_CLASSES for part in parts) else alike


def check(context: Context) -> Iterator[Finding]:
    cfg, grammar, undefined = context.cfg, context.grammar, context.reuse(find_undefined)
    reasons = undefined.reasons
    names = phrases.listed([phrases.quoted(key) for key in reasons], most=3) if reasons else ""
    if message := grammar.notation.missing_file(len(reasons), names):
        reasons = {}
        own = ((rule, s) for rule in grammar.definitions for s in mentions(rule.alternatives))
        for rule, mention in islice(((rule, s) for rule, s in own if s.key in undefined.reasons), 1):
            yield Finding("undefined-symbol", message, Place(rule, mention.start, mention.end), rule.name.text)
    for block, mention in grammar.notation.undefined_uses(grammar):
        finding = _finding(cfg, Place(block, mention.start, mention.end), mention, "has no rule", undefined.suggestions)
        yield finding._replace(refused=True)
    for key, reason in reasons.items():
        refused = grammar.notation.refuses_undefined(key)
        symbol = cfg.numbers[key]
        for rule, mention in cfg.mentions_of(symbol):
            if not rule.broken:
                finding = _finding(cfg, Place(rule, mention.start, mention.end), mention, reason, undefined.suggestions)
                yield finding._replace(rule=rule.name.text, symbol=symbol, refused=refused)
    named = [(block, entry.symbol) for block, entry in grammar.declared(Start, Sample) if entry.symbol]
    if missing := [(block, mention) for block, mention in named if mention.key not in grammar.rules]:
        near = misspellings([mention.key for _, mention in missing], grammar.rules)
        for block, mention in missing:
            yield _finding(cfg, Place(block, mention.start, mention.end), mention, "has no rule to start at", near)


def _finding(cfg: Cfg, place: Place, mention: Symbol, reason: str, suggestions: dict[str, str]) -> Finding:
    message = f"{phrases.quoted(mention.text)} {reason}"
    remedies: tuple[Remedy, ...] = ()
    if suggestion := suggestions.get(mention.key):
        message += f"; did you mean {phrases.quoted(suggestion)}?"
        remedies = (Remedy(f"Change to {suggestion}", "", ((place, suggestion),)),)
    return Finding("undefined-symbol", message, place, tokens=(mention.text,), remedies=remedies)
