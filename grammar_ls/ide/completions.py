"""What can be written at the cursor: rules, terminals, directives and the file's way to say empty."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import Literal, NamedTuple

from grammar_ls import limits
from grammar_ls.analysis.cfg import END, Cfg
from grammar_ls.grammar.declarations import Epsilon, Terminal
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Block, Rule, literal_value, source
from grammar_ls.grammar.occurrences import occurrences, occurrences_in
from grammar_ls.ide.matching import best_matches
from grammar_ls.notations.registry import NATIVE_NOTATIONS
from grammar_ls.notations.spelling import MARKS, PRIMES, key_of

Kind = Literal["rule", "terminal", "keyword"]

_WORD = rf"\w(?:[\w{MARKS}{PRIMES}]|-(?![->]))*+"
_NOT_WORDS = r"""(?:"(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+'|“[^”]*+”|‘[^’]*+’)|(?P<open>["'“‘].*)"""
_NATIVE_TOKEN = re.compile(rf"{_NOT_WORDS}|(?P<word>%\w*|{_WORD})")
_TOOL_TOKEN = re.compile(rf"{_NOT_WORDS}|(?P<word>[%$]\w*|\w+)")
_QUOTES = ("'", '"', "“", "‘")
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


class _Candidate(NamedTuple):
    text: str
    kind: Kind
    detail: str = ""
    key: str = ""
    """The key of a rule. Its detail is worded only if it is shown."""
    typed_as: str = ""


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
    elif typed.startswith(_QUOTES):
        candidates = (candidate for candidate in _terminals(cfg) if candidate.text.startswith(_QUOTES))
    else:
        candidates = _symbols(cfg, typed, in_rule=isinstance(block, Rule))
    if grammar.notation.syntax.glued and block and not directive and typed[:1].isalnum():
        return _compact(grammar, block, candidates, offset, start), True
    # The word that is being typed is itself a terminal by now.
    own = grammar.text[start:end]
    if own and _written_once(grammar, own):
        candidates = (candidate for candidate in candidates if candidate.text != own or candidate.kind != "terminal")
    named = ((candidate.typed_as or candidate.text, candidate) for candidate in candidates)
    found = best_matches(typed.lstrip("".join(_QUOTES)), named, limits.COMPLETIONS + 1)
    items = [_item(grammar, candidate, start, end, whole) for _, candidate in found[: limits.COMPLETIONS]]
    return items, bool(typed) or len(found) > limits.COMPLETIONS


def _item(grammar: Grammar, candidate: _Candidate, start: int, end: int, whole: bool = False) -> Completion:
    rules = grammar.rules[candidate.key] if candidate.key else ()
    alternatives = (source(rule, one) or "ε" for rule in rules for one in rule.alternatives)
    detail = candidate.detail or " | ".join(islice(alternatives, _LONGEST_DETAIL // 3))
    if len(detail) > _LONGEST_DETAIL:
        detail = detail[: _LONGEST_DETAIL - 1] + "…"
    return Completion(candidate.text, candidate.kind, detail, start, end, whole, candidate.typed_as)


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


def _written_once(grammar: Grammar, text: str) -> bool:
    key = key_of(text)
    if key in grammar.tokens or key in grammar.aliases:
        return False
    found = (one for file in (grammar, *grammar.imports) for one in occurrences(file, key))
    next(found, None)
    return next(found, None) is None


def _directives(grammar: Grammar, first_on_line: bool) -> Iterator[_Candidate]:
    meanings = (
        {"empty": "the empty string"} if grammar.native and not first_on_line else grammar.notation.syntax.directives
    )
    return (_Candidate(f"%{name}", "keyword", meaning) for name, meaning in meanings.items())


def _arguments(cfg: Cfg, directive: str, typed: str) -> Iterator[_Candidate]:
    if directive == "notation":
        yield from (_Candidate(name, "keyword") for name in NATIVE_NOTATIONS)
    elif directive == "start" or (typed.startswith("(") and ")" not in typed):
        yield from _rules(cfg.grammar)
    elif directive == "token" and typed.count("/") % 2 == 0:
        yield from (
            candidate
            for candidate in _terminals(cfg)
            if candidate.text[0].isalnum() and candidate.text not in cfg.grammar.tokens
        )
    elif directive in ("accept", "reject"):
        # A sample holds input, in which a literal has no quotes.
        words = dict.fromkeys(literal_value(key_of(candidate.text)) or candidate.text for candidate in _terminals(cfg))
        yield from (_Candidate(word, "terminal", "terminal") for word in words if word.strip())


def _symbols(cfg: Cfg, typed: str, in_rule: bool) -> Iterator[_Candidate]:
    # Where a long list is cut, the few ways to say empty or end must not be lost.
    if in_rule and (empty := _empty(cfg.grammar)):
        word = next((word for word in ("epsilon", "empty") if typed and word.startswith(typed)), "")
        yield _Candidate(empty, "keyword", "the empty string", typed_as=word)
    if in_rule and (end := cfg.grammar.notation.syntax.end_keyword):
        yield _Candidate(end, "keyword", "the end of input")
    yield from _rules(cfg.grammar)
    yield from _terminals(cfg)


def _rules(grammar: Grammar) -> Iterator[_Candidate]:
    spelled = {rules[0].name.text: key for key, rules in grammar.rules.items()}
    return (_Candidate(text, "rule", "", key) for text, key in spelled.items())


def _terminals(cfg: Cfg) -> Iterator[_Candidate]:
    grammar = cfg.grammar
    used = [symbol for symbol in cfg.terminal_of_bit if symbol != END and cfg.bits[symbol] and cfg.users[symbol]]
    # A plain name needs no search for its spelling.
    texts = [key if (key := cfg.keys[symbol]).isidentifier() else cfg.spell(symbol) for symbol in used]
    texts += [entry.symbol.text for _, entry in grammar.declared(Terminal) if entry.symbol]
    for text in dict.fromkeys(texts):
        if text not in grammar.rules and text not in ("<DOWN>", "<UP>"):
            pattern = grammar.tokens.get(text)
            yield _Candidate(text, "terminal", f"terminal /{pattern}/" if pattern else "terminal")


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


def _compact(
    grammar: Grammar, block: Block, candidates: Iterator[_Candidate], offset: int, word: int
) -> list[Completion]:
    """In a word like `aS`, a name that begins with the last letters replaces them, and any other is appended."""
    origin = grammar.offset(block)
    starts = [origin + found.symbol.start for found in occurrences_in(block)]
    starts = sorted({word, *(start for start in starts if word < start < offset)})[-_LONGEST_GLUED:]
    placed = [
        (
            next((at for at in starts if candidate.text.startswith(grammar.text[at:offset])), offset),
            candidate._replace(typed_as=""),
        )
        for candidate in candidates
    ]
    # What is already typed comes first, so that accepting it by habit changes nothing.
    placed.sort(key=lambda entry: (entry[1].text != grammar.text[entry[0] : offset], entry[0]))
    return [_item(grammar, candidate, start, offset) for start, candidate in placed[: limits.COMPLETIONS]]
