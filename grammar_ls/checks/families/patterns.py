"""`syntax-error` in a `%token` pattern."""

from collections.abc import Iterator

from grammar_ls.checks.context import Context
from grammar_ls.checks.finding import Finding
from grammar_ls.checks.phrases import quoted
from grammar_ls.grammar.declarations import Terminal
from grammar_ls.grammar.model import Place

CODES = ()


def check(context: Context) -> Iterator[Finding]:
    grammar = context.grammar
    if not (grammar.native and any(token.pattern for _, token in grammar.declared(Terminal))):
        return
    from grammar_ls.parsers.lexing.patterns import PatternError, read_pattern

    for block, token in grammar.declared(Terminal):
        if not token.pattern:
            continue
        try:
            read_pattern(token.pattern)
        except PatternError as error:
            at = block.text.index(f"/{token.pattern}/", token.end) + 1
            message = f"the pattern of {quoted(token.symbol.text)} cannot be read: {error}"
            yield Finding("syntax-error", message, Place(block, at + error.start, at + error.end))
