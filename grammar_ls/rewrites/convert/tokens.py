"""A grammar's scanner as `%token`, `%skip` and `%lexical` lines."""

import re
from collections.abc import Iterator

from grammar_ls.analysis.cfg import END, Cfg
from grammar_ls.grammar.declarations import Skip
from grammar_ls.grammar.lexer import Expression, Lexer, Pattern, Text
from grammar_ls.grammar.lexer_rules import any_of
from grammar_ls.grammar.model import END_OF_INPUT
from grammar_ls.notations.spelling import is_class, is_name, may_mean_empty
from grammar_ls.parsers.lexing.patterns import PatternError, read_pattern
from grammar_ls.parsers.lexing.regex import longest_first, regex_source
from grammar_ls.rewrites.convert.printing import Line, wrapped
from grammar_ls.rewrites.convert.rules import Names


def literals(cfg: Cfg, lexer: Lexer) -> dict[str, str]:
    """The named terminals that are just a literal, or just the end of input, each with the key of that."""
    otherwise = {rule.key for rule in lexer.rules if not isinstance(rule.body, Text) or rule.body.ignore_case}
    ends = {} if cfg.grammar.native else {rule.key: END_OF_INPUT for rule in lexer.rules if rule.is_end_of_input}
    return ends | {name: literal for literal, name in reversed(cfg.grammar.aliases.items()) if name not in otherwise}


def token_lines(cfg: Cfg, lexer: Lexer, names: Names, dropped: list[str]) -> Iterator[Line]:
    grammar = cfg.grammar
    used = [cfg.keys[terminal] for terminal in cfg.terminals if terminal != END]
    if grammar.native:
        patterns = {key: pattern for key, pattern in grammar.tokens.items() if pattern}
        skips = [("", entry.pattern) for _, entry in grammar.declared(Skip)]
    else:
        patterns, skips = _patterns(lexer, {key for key in used if key not in names.literals}, dropped)
        dropped += _beyond_patterns(lexer)
    defined = {*patterns, *grammar.lexical}
    spelled = (names.of(key).text for key in used if key not in defined and key not in names.literals)
    bare = [text for text in spelled if is_name(text) and not is_class(text)]
    # One `%token` line without a pattern claims to list all terminals, so it must.
    if not grammar.native or not all(grammar.tokens.values()) or any(map(may_mean_empty, bare)):
        yield from wrapped("token", bare)
    # The earlier of two tokens wins a tie, so the order is the scanner's.
    for key in dict.fromkeys([*(rule.key for rule in lexer.rules), *patterns]) if grammar.native else patterns:
        if key in grammar.lexical:
            yield Line(f"%lexical {names.of(key).text}")
        elif key in patterns:
            yield Line(f"%token {names.of(key).text} /{patterns[key]}/", key)
    yield from (Line(f"%skip /{pattern}/", key) for key, pattern in skips)


def _patterns(lexer: Lexer, used: set[str], dropped: list[str]) -> tuple[dict[str, str], list[tuple[str, str]]]:
    """The patterns of the tokens, and those of skipped text with the names of their rules."""
    bodies: dict[str, list[Expression]] = {}
    skipped: list[tuple[str, Expression]] = []
    for rule in sorted(lexer.rules, key=lambda rule: -rule.priority):
        if rule.action == "skip":
            skipped.append((rule.key, rule.body))
        elif (
            rule.action == "token"
            and rule.key in used
            and not (rule.key[0] == '"' and rule.body == Text(rule.key[1:-1]))
        ):
            bodies.setdefault(rule.key, []).append(rule.body)

    def written(entries: list[tuple[str, Expression]]) -> Iterator[tuple[str, str]]:
        for key, body in entries:
            try:
                yield key, _between_slashes(body, lexer)
            except PatternError as error:
                dropped.append(f"the pattern of `{key}`: {error}")

    return dict(written([(key, any_of(own)) for key, own in bodies.items()])), list(written(skipped))


def _between_slashes(body: Expression, lexer: Lexer) -> str:
    """Raises PatternError."""
    if isinstance(body, Pattern):
        source = body.source
    else:
        regex_source(body, lexer.fragments)  # It refuses recursion, on which `longest_first` would not end.
        source = regex_source(longest_first(body, lexer.fragments), {})
    if re.match(r"\(\?\w*x", source) and "\n" in source:
        raise PatternError("it spans lines", 0, 0)
    escapes = {"/": r"\/", "\n": r"\n", "\r": r"\r", "\t": r"\t"}
    source = re.sub(r"\\.|[/\n\r\t]", lambda found: escapes.get(found[0], found[0]), source)
    source = re.sub(r"\A ", r"\\x20", source)
    read_pattern(source)
    if re.compile(source).fullmatch(""):
        raise PatternError("it matches empty text", 0, 0)
    return source


def _beyond_patterns(lexer: Lexer) -> Iterator[str]:
    if any(rule.mode or rule.mode_changes or rule.action == "more" for rule in lexer.rules):
        yield "the lexer's modes and `more` commands: every pattern now applies everywhere"
    if any(rule.priority for rule in lexer.rules):
        yield "the priorities of tokens: the longest match now wins"
    if lexer.contextual and lexer.rules:
        yield "that tokens depend on what the parser can take: keywords are now reserved"
    if lexer.ignore_case:
        yield "that literals match in either case"
