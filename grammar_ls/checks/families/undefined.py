"""`undefined-symbol`. A name with no rule is a terminal, unless it was evidently meant to have one."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.cfg import Cfg
from grammar_ls.checks.context import Context
from grammar_ls.checks.finding import Code, Finding
from grammar_ls.checks.misspellings import misspellings
from grammar_ls.grammar.declarations import Lexical, Sample, Start
from grammar_ls.grammar.grammar import Grammar, Remedy
from grammar_ls.grammar.model import END_OF_INPUT, Block, Place, Rule, Symbol, literal_value, mentions
from grammar_ls.notations.spelling import is_capital, is_special_sequence, is_usual
from grammar_ls.text import prose

CODES = (Code("undefined-symbol", "warning", "A symbol lacks the rule that it is meant to have."),)

_OPTIONAL = "has no rule\nhelp: for an optional `{0}`, give it a rule with the alternatives `{0}` and empty"
_TOKEN_CLASSES = frozenset(
    """atom character comment constant eol indent dedent keyword label lit literal newline numeral space
    kw sign symbol text token variable whitespace word""".split()  # noqa: SIM905
)


class UndefinedNames(NamedTuple):
    """The names that lack a rule, each with its reason, and what that was concluded from."""

    words: list[str]
    quoted: int
    """How many terminals are words in quotes."""
    names: list[str]
    """Those of the rules and tokens."""
    basis: object
    """What else the misspellings depend on."""
    misspelled: dict[str, str]
    by_case: dict[str, str]
    """The names by their folded case. It is filled when it is first needed."""
    reasons: dict[str, str]
    suggestions: dict[str, str]


def find_undefined(analysis: Analysis, previous: UndefinedNames | None) -> UndefinedNames:
    cfg, grammar = analysis.cfg, analysis.grammar
    used = {*map(cfg.keys.__getitem__, cfg.used_terminals())} - {END_OF_INPUT}
    words = sorted(key for key in used - grammar.tokens.keys() if key[0] != '"')
    quoted, basis, unused = 0, None, []
    if grammar.native:
        words = [word for word in words if word not in grammar.lexical and word not in grammar.precedence]
        quoted = sum(key[0] == '"' and key[1].isalpha() for key in used)
        unused = [cfg.keys[rule] for rule in analysis.unreachable if not cfg.users[rule]]
        basis = len(grammar.rules), unused, _lists_its_tokens(grammar)
    else:
        reasons = grammar.notation.undefined(grammar, words)
        words = [*reasons]
    names = [*grammar.written_rules, *grammar.tokens]
    known = previous if previous and (previous.names, previous.basis) == (names, basis) else None
    if (
        known
        and grammar.native
        and (known.words, known.quoted) == (words, quoted)
        and not _in_other_case(grammar, words)
    ):
        return known
    near = {word: known.misspelled[word] for word in words if word in known.misspelled} if known else {}
    near |= misspellings(sorted(set(words).difference(known.words if known else ())), names, unused)
    if grammar.native:
        reasons = _native_reasons(cfg, words, quoted, near)
    by_case = (known and known.by_case) or {name.casefold(): name for name in reversed(names) if reasons}
    forms = (
        (word, form) for word in reasons for form in (word.casefold().strip("<>"), f"<{word.casefold().strip('<>')}>")
    )
    cased = {word: by_case[form] for word, form in forms if form in by_case}
    return UndefinedNames(words, quoted, names, basis, near, by_case, reasons, near | cased)


def _native_reasons(cfg: Cfg, words: list[str], quoted: int, near: dict[str, str]) -> dict[str, str]:
    # Numbers and character classes spell themselves.
    words = [word for word in words if not word[0].isdigit() and not word.startswith("[")]
    grammar = cfg.grammar
    if _lists_its_tokens(grammar):
        return dict.fromkeys(words, "has no rule, and no `%token` line declares it")
    # Authors write `eof` in any case, so it does not show how they spell terminals.
    telling = [word for word in words if word != "eof"]
    alike = _spelled_like_rules(grammar, telling) or _bare_among_quoted(grammar, words, quoted)
    reasons = dict.fromkeys(
        [*alike, *_named_like_rules(grammar, words)], "is spelled like a rule's name, but has no rule"
    )
    reasons |= {word: "has no rule" for word in words if word.startswith("<") or (word in near and not is_usual(word))}
    # Language manuals write `x_opt`, or a subscript, for an optional `x`.
    optional = {word: re.sub(r"[-_]?opt$", "", word) for word in words if word.endswith("opt")}
    reasons |= {word: _OPTIONAL.format(rule) for word, rule in optional.items() if rule in grammar.rules}
    return reasons | dict.fromkeys(_wrongly_cased(cfg, words), "has no rule")


def _lists_its_tokens(grammar: Grammar) -> bool:
    """A `%token` line that only gives a pattern does not claim to list every terminal."""
    return any(literal_value(token) is None and not pattern for token, pattern in grammar.tokens.items())


def _in_other_case(grammar: Grammar, words: list[str]) -> dict[str, str]:
    """The words that differ from a rule's name only in case, each with that name."""
    if not grammar.native:
        return {}
    forms = (
        (word, form) for word in words if len(word) > 1 for form in (word.lower(), word.upper(), word.capitalize())
    )
    return {word: form for word, form in forms if form in grammar.rules}


def _wrongly_cased(cfg: Cfg, words: list[str]) -> Iterator[str]:
    """`NS` for the rule `Ns`, unless other terminals are spelled like it, or it begins that rule as its keyword."""
    styles = Counter(map(_style, words))
    for word, rule in _in_other_case(cfg.grammar, words).items():
        firsts = (production[:1] for production in cfg.productions[cfg.numbers[rule]])
        if styles[_style(word)] == 1 and not is_usual(word) and (cfg.numbers[word],) not in firsts:
            yield word


def _named_like_rules(grammar: Grammar, words: list[str]) -> list[str]:
    """`show-cmd` beside the rule `loop-cmd`: compound names with the last part of a rule's name, and its case."""
    compound = [word for word in words if (ending := _ending(word)) and not _names_token(ending[1])]
    endings = {_ending(name) for name in islice(grammar.rules, 500)} if compound else set()
    return [word for word in compound if _ending(word) in endings]


@lru_cache(maxsize=1 << 12)
def _ending(name: str) -> tuple[str, str] | None:
    found = re.search(r"(?<=[^\W_])(?:[-_][^\W_\d]{2,}|(?<=[a-z])[A-Z][a-z]+)$", name)
    return (_style(name), found[0]) if found else None


def _names_token(part: str) -> bool:
    part = part.lstrip("-_")
    return is_usual(part) or part.lower() in _TOKEN_CLASSES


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
    return [] if any(map(_names_token, parts)) else alike


def check(context: Context) -> Iterator[Finding]:
    cfg, grammar, undefined = context.cfg, context.grammar, context.reuse(find_undefined)
    reasons = undefined.reasons
    names = prose.listed([prose.quoted(key) for key in reasons], most=3) if reasons else ""
    if message := grammar.notation.missing_file(len(reasons), names):
        reasons = {}
        own = ((rule, s) for rule in grammar.definitions for s in mentions(rule.alternatives))
        for rule, mention in islice(((rule, s) for rule, s in own if s.key in undefined.reasons), 1):
            yield Finding("undefined-symbol", message, Place.of(rule, mention), rule.name.text)
    for block, mention in grammar.notation.undefined_uses(grammar):
        finding = _finding(cfg, Place.of(block, mention), mention, "has no rule", undefined.suggestions)
        yield finding._replace(refused=True)
    # A name may lack its rule only because that is broken or half typed.
    unread = tuple(word for block in _unread(grammar) for word in _names_before_arrow(block, grammar.arrow))
    for key, reason in ((key, reason) for key, reason in reasons.items() if not key.startswith(unread)):
        refused = grammar.notation.refuses_undefined(key)
        symbol = cfg.numbers[key]
        for rule, mention in cfg.mentions_of(symbol):
            if not rule.broken:
                finding = _finding(cfg, Place.of(rule, mention), mention, reason, undefined.suggestions)
                yield finding._replace(rule=rule.name.text, symbol=symbol, refused=refused)
    named = [(block, entry.symbol) for block, entry in grammar.declared(Start, Sample) if entry.symbol]
    missing = [(Place.of(b, s), s, "has no rule to start at") for b, s in named if s.key not in grammar.rules]
    lexical = [(block, entry.symbol) for block, entry in grammar.declared(Lexical)]
    missing += [(Place.of(b, s), s, "has no rule") for b, s in lexical if s.key not in grammar.written_rules]
    missing += _in_token_rules(grammar)
    near = misspellings([mention.key for _, mention, _ in missing], grammar.written_rules) if missing else {}
    for place, mention, reason in missing:
        refused = grammar.notation.refuses_undefined(mention.key)
        yield _finding(cfg, place, mention, reason, near)._replace(refused=refused)


def _unread(grammar: Grammar) -> list[Block]:
    """The broken blocks, and any title just above one: it may be the name of a first rule that lacks its arrow."""
    numbers = (grammar.blocks.numbers[block] for block in grammar.faulty)
    above = (grammar.blocks[number - 1] for number in numbers if number)
    return [*grammar.faulty, *(b for b in above if not (isinstance(b, Rule) or b.declarations or b.comments))]


def _names_before_arrow(block: Block, arrow: str) -> list[str]:
    """The words that could have been meant as the name of a rule, in text that was not read as one."""
    line = block.text[:200].partition("\n")[0]
    head, has_arrow, _ = line.partition(arrow)
    words = re.findall(r"<[^<>]+>?|[^\W\d][\w'-]*", head)
    return words if len(words) == 1 + bool(has_arrow) or (has_arrow and not isinstance(block, Rule)) else []


def _in_token_rules(grammar: Grammar) -> Iterator[tuple[Place, Symbol, str]]:
    """What rules that spell tokens leave undefined, and why that matters."""
    own = [
        (rule, s)
        for rules in grammar.token_rules.values()
        for rule in rules
        if not rule.broken
        for s in mentions(rule.alternatives)
    ]
    quotes = any(symbol.key[0] == '"' and symbol.key[1].isalnum() for _, symbol in own)
    for rule, symbol in own:
        key, place = symbol.key, Place.of(rule, symbol)
        is_name = len(key) > 2 and (key[0].isalpha() or key[0] == "<")
        if (
            is_name
            and key not in grammar.written_rules
            and key not in grammar.tokens
            and (quotes or key[0] == "<" or _names_token(key))
        ):
            yield place, symbol, "has no rule, so in a token it stands for its own letters"
        elif is_special_sequence(symbol.text):
            yield (
                place,
                symbol,
                "only describes characters, so no token matches them\nhelp: write a class, such as `[a-z]`",
            )


def _finding(cfg: Cfg, place: Place, mention: Symbol, reason: str, suggestions: dict[str, str]) -> Finding:
    message = f"{prose.quoted(mention.text)} {reason}"
    remedies: tuple[Remedy, ...] = ()
    if suggestion := suggestions.get(mention.key):
        message += f"\nhelp: did you mean {prose.quoted(suggestion)}?"
        remedies = (Remedy(f"Change to {suggestion}", "", ((place, suggestion),)),)
    return Finding("undefined-symbol", message, place, tokens=(mention.text,), remedies=remedies)
