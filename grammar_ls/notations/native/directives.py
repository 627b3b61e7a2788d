"""Lines that begin with `%`."""

import re

from grammar_ls.grammar.declarations import (
    Associativity,
    Backtrack,
    Declaration,
    Epsilon,
    Greedy,
    Lexical,
    NotationName,
    Precedence,
    Sample,
    Skip,
    Start,
    SymbolDeclaration,
    Terminal,
)
from grammar_ls.grammar.model import Problem, Symbol, literal_key
from grammar_ls.notations.native.scanner import Scanner
from grammar_ls.notations.registry import NATIVE_NOTATIONS
from grammar_ls.notations.spelling import BAR, EMPTY, is_name, key_of
from grammar_ls.text.edits import Span

DIRECTIVES = {
    "start": "names the start rules",
    "token": "declares terminals, each with a /pattern/ if you like",
    "epsilon": "names a word or sign that means empty",
    "notation": "says which notation the file is in",
    "accept": "a sample input that the grammar must accept",
    "reject": "a sample input that the grammar must reject",
    "left": "a level of operators that group to the left. Later lines bind tighter",
    "right": "a level of operators that group to the right. Later lines bind tighter",
    "nonassoc": "a level of operators that cannot be chained. Later lines bind tighter",
    "greedy": "where these tokens can both go on with a construct and follow it, they go on",
    "backtrack": "at a conflict in these rules, the parser tries each alternative",
    "skip": "a /pattern/ for comments and other text between tokens",
    "lexical": "these rules spell tokens, and go to the scanner",
}
DIRECTIVE = re.compile(r"%(?!(?:empty|prec)\b)([A-Za-z][\w-]*)")

_OF_RULES: dict[str, type[SymbolDeclaration]] = {"start": Start, "backtrack": Backtrack, "lexical": Lexical}
_LEVELS: dict[str, Associativity] = {"left": "left", "right": "right", "nonassoc": "nonassoc"}
_EXPECTED = {
    **dict.fromkeys(_OF_RULES, "a rule's name"),
    **dict.fromkeys(_LEVELS, "an operator"),
    "greedy": "a token",
    "notation": "`bnf`, `compact` or `ebnf`",
}

_PATTERN = (
    r"""'[^'\r\n]*'|"[^"\r\n]*"|(?<=\s)(?:#|//) .*"""
    r"|(?<=\s)/(?![/*\s])((?:\\.|\[(?:\\.|[^\]\\])*+\]|\[[^/]*+|[^/\\])++)/"
    r"|(?<=\s)(/)(?=[\[(]|\\\w).*"  # It begins like a pattern, and has no end.
)


def read_directive(scanner: Scanner, keyword: re.Match[str]) -> list[Declaration]:
    """Read the rest of the directive's line. What is wrong with it goes to the scanner's problems."""
    name, scanner.at = keyword[1], keyword.end()
    start, end = keyword.start() - scanner.origin, keyword.end() - scanner.origin
    if name in ("accept", "reject"):
        return _example(scanner, name)
    if name == "skip":
        return _skip(scanner, start, end)
    if name not in DIRECTIVES:
        scanner.problems.append(Problem(not_a_directive(keyword[0]), start, end))
        scanner.at = scanner.line_end(scanner.at)
        return []
    patterns = _scan_with_patterns(scanner) if name == "token" else _scan(scanner)
    symbols = [token for token in scanner.tokens if is_name(token.text) or name not in (*_OF_RULES, "notation")]
    if name in (*_LEVELS, "greedy"):
        symbols = _terminals(symbols)
    if name == "notation":
        if len(symbols) == 1 and symbols[0].key in NATIVE_NOTATIONS:
            return [NotationName(start, symbols[0].end, symbols[0].key)]
        symbols, end = [], symbols[-1].end if symbols else end
    if not symbols and not scanner.problems:
        expected = _EXPECTED.get(name, "a symbol")
        scanner.problems.append(Problem(f"expected {expected} after `%{name}`", start, end))
    if name == "token":
        return [Terminal(symbol.start, symbol.end, symbol, patterns.get(symbol, "")) for symbol in symbols]
    if name in _LEVELS:
        return [Precedence(own.start, own.end, own, _LEVELS[name], own is symbols[0]) for own in symbols]
    kind = _OF_RULES.get(name) or (Greedy if name == "greedy" else Epsilon)
    return [kind(symbol.start, symbol.end, symbol) for symbol in symbols]


def _terminals(tokens: list[Symbol]) -> list[Symbol]:
    """Here a bar is an operator like any other. A comma that is glued to the symbol before it only parts two."""
    commas = [
        b
        for a, b, c in zip(tokens, tokens[1:], tokens[2:], strict=False)
        if b.text == "," and a.end == b.start < b.end < c.start
    ]
    symbols = [token for token in tokens if token.key != EMPTY and token not in commas]
    return [symbol._replace(key=literal_key(symbol.text)) if symbol.key == BAR else symbol for symbol in symbols]


def _skip(scanner: Scanner, start: int, end: int) -> list[Declaration]:
    text, origin, line_end = scanner.text, scanner.origin, scanner.line_end(scanner.at)
    found: list[Declaration] = []
    pattern = re.compile(r"[ \t]*+/(?![/*])((?:\\.|\[(?:\\.|[^\]\\])*+\]|[^/\\])++)/")
    while match := pattern.match(text, scanner.at, line_end):
        found.append(Skip(match.start(1) - origin, match.end(1) - origin, match[1]))
        scanner.at = match.end()
    rest = text[scanner.at : line_end]
    if found and re.match(r"[ \t]*+\Z|[ \t]++(?:#|//|/\*|\(\*)", rest):
        scanner.scan()
        return found
    first = line_end - len(rest.lstrip()) - origin
    message = "expected a `/pattern/` after `%skip`\nhelp: a `/` inside it is written `\\/`, as in `%skip /\\/\\/.*/`"
    scanner.problems.append(Problem(message, *((first, line_end - origin) if rest.strip() else (start, end))))
    scanner.at = line_end
    return []


def is_foreign(name: str) -> bool:
    """Whether a directive is some other program's, rather than one of ours or a misspelling of one."""
    if name in DIRECTIVES:
        return False
    from difflib import get_close_matches

    return not (name.islower() and get_close_matches(name[:20], DIRECTIVES, cutoff=0.75))


def not_a_directive(keyword: str) -> str:
    return f"`{keyword}` is not a directive\nhelp: the directives are " + ", ".join(f"`%{name}`" for name in DIRECTIVES)


def _scan(scanner: Scanner) -> dict[Symbol, str]:
    scanner.scan()
    return {}


def _scan_with_patterns(scanner: Scanner) -> dict[Symbol, str]:
    """Scan a `%token` line with its patterns blanked out, since they are not made of tokens."""
    origin, end = scanner.origin, scanner.line_end(scanner.at)
    line = scanner.text[origin:end]
    found = [match for match in re.compile(_PATTERN).finditer(line, scanner.at - origin) if match[1] or match[2]]
    blanked = list(line)
    for match in found:
        blanked[match.start() : match.end()] = " " * len(match[0])
    inner = Scanner("".join(blanked), 0)
    inner.at, inner.tokens, inner.comments, inner.problems = (
        scanner.at - origin,
        scanner.tokens,
        scanner.comments,
        scanner.problems,
    )
    inner.scan()
    scanner.at = end
    patterns = {}
    tokens = list(inner.tokens)
    for match in reversed(found):
        while tokens and tokens[-1].start > match.start():
            tokens.pop()
        if match[2]:
            scanner.problems.append(Problem("this pattern is not closed: expected `/` at its end", *match.span()))
        elif tokens:
            patterns[tokens[-1]] = match[1]
        else:
            scanner.problems.append(Problem("expected a terminal's name before this pattern", *match.span()))
    return patterns


def _example(scanner: Scanner, kind: str) -> list[Declaration]:
    text, origin, end = scanner.text, scanner.origin, scanner.line_end(scanner.at)
    rule = None
    if text.startswith("(", scanner.at):
        named = re.compile(r"\(\s*([^()\s](?:[^()]*[^()\s])?)\s*\)").match(text, scanner.at, end)
        if not named:
            message = f"expected a rule's name and `)`\nhelp: to begin the input with `(`, put a space after `%{kind}`"
            scanner.problems.append(Problem(message, scanner.at - origin, end - origin))
            scanner.at = end
            return []
        rule = Symbol(key_of(named[1]), named[1], named.start(1) - origin, named.end(1) - origin)
        scanner.at = named.end()
    line = text[scanner.at : end]
    # Input can hold any sign, so only a comment that is set off by two spaces counts as one.
    if comment := re.search(r"(?:  |\t)((?:#|//) .*)", line):
        scanner.comments.append(Span(scanner.at + comment.start(1) - origin, end - origin))
        line = line[: comment.start()]
    sample = line.strip()
    start = scanner.at - origin + (line.index(sample) if sample else 0)
    scanner.at = end
    return [Sample(start, start + len(sample), sample, kind == "accept", symbol=rule)]
