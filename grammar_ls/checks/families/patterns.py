"""`syntax-error` in the pattern of a `%token` or `%skip` line."""

from collections.abc import Iterator

from grammar_ls.checks.context import Context
from grammar_ls.checks.finding import Finding
from grammar_ls.checks.phrases import quoted
from grammar_ls.grammar.declarations import Skip, Terminal
from grammar_ls.grammar.model import Place

CODES = ()


def check(context: Context) -> Iterator[Finding]:
    grammar = context.grammar
    if not grammar.native:
        return
    patterns = [(block, skip.start, skip.pattern, "this pattern") for block, skip in grammar.declared(Skip)]
    for block, token in grammar.declared(Terminal):
        if token.pattern:
            start = block.text.index(f"/{token.pattern}/", token.end) + 1
            patterns.append((block, start, token.pattern, f"the pattern of {quoted(token.symbol.text)}"))
    for block, start, pattern, subject in patterns:
        from grammar_ls.parsers.lexing.patterns import PatternError, read_pattern

        try:
            read_pattern(pattern)
        except PatternError as error:
            message = f"{subject} cannot be read: {error}".replace("; write ", "\nhelp: write ")
            yield Finding("syntax-error", message, Place(block, start + error.start, start + error.end))
