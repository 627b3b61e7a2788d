"""What can be written at the cursor: rules, terminals, directives and the file's way to say empty."""

import re
from collections.abc import Iterable
from itertools import islice
from typing import Literal, NamedTuple

from grammar_ls import limits
from grammar_ls.analysis.cfg import END, Cfg
from grammar_ls.caching import cached_per_object
from grammar_ls.grammar.declarations import Epsilon, Precedence
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Block, Rule, literal_value, source
from grammar_ls.grammar.occurrences import occurrences_in
from grammar_ls.ide.matching import best_matches
from grammar_ls.notations.registry import NATIVE_NOTATIONS
from grammar_ls.notations.spelling import MARKS, PRIMES, key_of
from grammar_ls.text.characters import truncated

Kind = Literal["rule", "terminal", "keyword"]

_WORD = rf"\w(?:[\w{MARKS}{PRIMES}]|-(?![->]))*+"
_NOT_WORDS = r"""(?:"(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+'|“[^”]*+”|‘[^’]*+’)|(?P<open>["'“‘].*)"""
_NATIVE_TOKEN = re.compile(rf"{_NOT_WORDS}|(?P<word>%\w*|{_WORD})")
_TOOL_TOKEN = re.compile(rf"{_NOT_WORDS}|(?P<word>[%$]\w*|\w+)")
_QUOTES = ("'", '"', "“", "‘")
_IN_RULES = {"empty": "the empty string", "prec": "gives this alternative the level of the name after it"}
_LONGEST_DETAIL = 80
_LONGEST_GLUED = 24


class Completion(NamedTuple):
    text: str
    kind: Kind
    detail: str
    start: int
    """It replaces the text from here to the cursor."""
    end: int
    """And up to here, if the user wants the rest of the word replaced."""
    whole: bool = False
    """The text up to `end` must go too, since it holds a closing quote or bracket."""
    typed_as: str = ""
    """What the user types to find it, if not its text."""


_Candidates = dict[str, tuple[Kind, str]]
"""The kind and the detail of each text. That of a rule is its key, as its body is worded only if it is shown."""

_TERMINAL: tuple[Kind, str] = ("terminal", "terminal")
_EMPTY: tuple[Kind, str] = ("keyword", "the empty string")


def completions(cfg: Cfg, offset: int) -> tuple[list[Completion], bool]:
    """The best first, and whether others would be offered after more typing."""
    grammar = cfg.grammar
    block = grammar.block_at(max(offset - 1, 0))
    if not grammar.supported or (block and _in_comment_or_code(grammar, block, offset - grammar.offset(block))):
        return [], False
    line = grammar.lines.line_of(offset)
    margin = grammar.lines.starts[line]
    before = grammar.text[margin:offset]
    start, end, whole = _typed(grammar, grammar.lines.line(line), len(before))
    start, end = margin + start, margin + end
    typed = grammar.text[start:offset]
    directive = re.match(r"\s*%(?!empty)(\w+)(\W.*)", before) if grammar.native else None
    if typed.startswith("%"):
        candidates = _directives(grammar, first_on_line=not before[: start - margin].strip())
    elif directive:
        candidates = _arguments(cfg, *directive.groups())
    elif grammar.native and re.search(r"%prec\s+\Z", before[: start - margin]):
        candidates = {entry.symbol.text: ("terminal", "level") for _, entry in grammar.declared(Precedence)}
    elif typed.startswith(_QUOTES):
        candidates = {text: own for text, own in _terminals(cfg).items() if text.startswith(_QUOTES)}
    else:
        # Where a long list is cut, the few ways to say empty or end must not be lost.
        candidates = (_keywords(grammar) if isinstance(block, Rule) else {}) | _rules(grammar) | _terminals(cfg)
    if grammar.notation.syntax.glued and block and not directive and typed[:1].isalnum():
        placed = _compact(grammar, block, candidates, offset, start)
        return [Completion(text, *_described(grammar, *candidates[text]), at, offset) for at, text in placed], True
    # The word that is being typed is itself a terminal by now.
    if candidates.get(own := grammar.text[start:end]) == _TERMINAL and _written_once(cfg, own):
        del candidates[own]
    word = next((word for word in ("epsilon", "empty") if typed and word.startswith(typed)), "")
    empty = next((text for text, entry in islice(candidates.items(), 1) if word and entry == _EMPTY), None)
    named = zip([word, *islice(candidates, 1, None)] if empty else candidates, candidates, strict=True)
    found = best_matches(typed.lstrip("".join(_QUOTES)), named, limits.COMPLETIONS + 1)
    items = [
        Completion(text, *_described(grammar, *candidates[text]), start, end, whole, word if text == empty else "")
        for _, text in found[: limits.COMPLETIONS]
    ]
    return items, bool(typed) or len(found) > limits.COMPLETIONS


def _described(grammar: Grammar, kind: Kind, detail: str) -> tuple[Kind, str]:
    if kind == "rule":
        detail = " | ".join(map(_body, grammar.written_rules[detail][: _LONGEST_DETAIL // 3]))
    return kind, truncated(detail, _LONGEST_DETAIL)


@cached_per_object
def _body(rule: Rule) -> str:
    """At least the beginning of a rule's right-hand side."""
    body = ""
    for alternative in rule.alternatives:
        body += " | " * bool(body) + (source(rule, alternative) or "ε")
        if len(body) > _LONGEST_DETAIL:
            break
    return body


def _in_comment_or_code(grammar: Grammar, block: Block, at: int) -> bool:
    """The end of a line comment counts as inside it, unlike the end of one that a bracket closes."""
    for start, end in (*block.comments, *block.code):
        closed = block.text.startswith(("/*", "(*", "{", "[", "(", "<", "%"), start)
        if start < at < end or (at == end and not closed):
            return True
    # One that is not closed yet is a problem at its opening sign.
    openings = ("/*", "(*") if grammar.native else ("/*", "{", "<<", "%{", "%lex")
    return any(fault.start < at and block.text.startswith(openings, fault.start) for fault in block.problems)


def _typed(grammar: Grammar, line: str, column: int) -> tuple[int, int, bool]:
    """The columns of the name or literal that the cursor is in or after, and whether a closing sign follows."""
    if grammar.native and (angle := re.search(r"""<(?:\w[^<>|"]*)?\Z""", line[:column])):
        typed = " ".join(angle[0].casefold().split())
        if any(key.casefold().startswith(typed) for key in (*grammar.rules, *grammar.tokens)):
            rest = re.compile(r"""(?:[^<>|"]*[^<>|"\s-])?>""").match(line, column)
            return angle.start(), rest.end() if rest else column, True
    for token in (_NATIVE_TOKEN if grammar.native else _TOOL_TOKEN).finditer(line):
        if token.start() < column <= token.end():
            if token["word"]:
                return token.start(), token.end(), False
            if token["open"] or column < token.end():
                return token.start(), column if token["open"] else token.end(), True
    return column, column, False


def _written_once(cfg: Cfg, text: str) -> bool:
    key = key_of(text)
    if key in cfg.grammar.tokens or key in cfg.grammar.aliases or key not in cfg.numbers:
        return False
    return len([*islice(cfg.mentions_of(cfg.numbers[key]), 2)]) < 2


def _directives(grammar: Grammar, first_on_line: bool) -> _Candidates:
    meanings = grammar.notation.syntax.directives
    if grammar.native:
        meanings = {name: meanings[name] for name in meanings if name not in _IN_RULES} if first_on_line else _IN_RULES
    return {f"%{name}": ("keyword", meaning) for name, meaning in meanings.items()}


def _arguments(cfg: Cfg, directive: str, typed: str) -> _Candidates:
    grammar = cfg.grammar
    if directive == "notation":
        return dict.fromkeys(NATIVE_NOTATIONS, ("keyword", ""))
    if directive in ("left", "right", "nonassoc"):
        return {text: own for text, own in _terminals(cfg).items() if key_of(text) not in grammar.precedence}
    if directive == "greedy":
        return _terminals(cfg)
    if directive in ("start", "backtrack", "lexical") or (typed.startswith("(") and ")" not in typed):
        return _rules(grammar)
    if directive == "token" and typed.count("/") % 2 == 0:
        return {text: own for text, own in _terminals(cfg).items() if text[0].isalnum() and text not in grammar.tokens}
    if directive in ("accept", "reject"):
        # A sample holds input, in which a literal has no quotes.
        words = (literal_value(key_of(text)) or text for text in _terminals(cfg))
        return {word: _TERMINAL for word in words if word.strip()}
    return {}


def _keywords(grammar: Grammar) -> _Candidates:
    words: _Candidates = {_empty(grammar): _EMPTY, grammar.notation.syntax.end_keyword: ("keyword", "the end of input")}
    return {text: own for text, own in words.items() if text}


def _rules(grammar: Grammar) -> _Candidates:
    return {rules[0].name.text: ("rule", key) for key, rules in grammar.written_rules.items()}


def _terminals(cfg: Cfg) -> _Candidates:
    grammar, keys, tokens = cfg.grammar, cfg.keys, cfg.grammar.tokens
    used = [own for own in cfg.used_terminals() if keys[own] not in tokens and own != END]
    # A plain name needs no search for its spelling.
    texts = [key if (key := keys[symbol]).isidentifier() else cfg.spell(symbol) for symbol in used]
    found = dict.fromkeys(texts, _TERMINAL)
    for key, pattern in tokens.items():
        # A literal that is declared keeps the quotes that the file gives it.
        found[key if key[0] != '"' or key not in cfg.numbers else cfg.spell(cfg.numbers[key])] = (
            ("terminal", f"terminal /{pattern}/") if pattern else _TERMINAL
        )
    for text in (found.keys() & grammar.written_rules.keys()) | {"<DOWN>", "<UP>"}:
        found.pop(text, None)
    return found


def _empty(grammar: Grammar) -> str:
    """How this file spells the empty string. Most tools write nothing for it."""
    if not grammar.native:
        return grammar.notation.syntax.empty_keyword
    written = (
        rule.text[one.start : one.end]
        for rule in grammar.definitions
        for one in rule.alternatives
        if not one.items and one.start < one.end and not rule.broken
    )
    declared = (entry.symbol.text for _, entry in grammar.declared(Epsilon) if entry.symbol)
    return next(declared, None) or next(written, "ε")


def _compact(grammar: Grammar, block: Block, texts: Iterable[str], offset: int, word: int) -> list[tuple[int, str]]:
    """Where each text would start. In a word like `aS`, a name replaces the last letters if it begins with them."""
    origin = grammar.offset(block)
    starts = [origin + found.symbol.start for found in occurrences_in(block)]
    starts = sorted({word, *(start for start in starts if word < start < offset)})[-_LONGEST_GLUED:]
    placed = [(next((at for at in starts if text.startswith(grammar.text[at:offset])), offset), text) for text in texts]
    # What is already typed comes first, so that accepting it by habit changes nothing.
    placed.sort(key=lambda entry: (entry[1] != grammar.text[entry[0] : offset], entry[0]))
    return placed[: limits.COMPLETIONS]
