"""What the reader of a notation reports: text that it cannot read, or that it can read in two ways."""

from collections.abc import Iterator

from grammar_ls.checks.context import Context
from grammar_ls.checks.finding import Code, Finding
from grammar_ls.grammar.declarations import Skip, Terminal
from grammar_ls.grammar.grammar import Grammar, Remark
from grammar_ls.grammar.model import Place, Rule
from grammar_ls.text import prose

CODES = (
    Code("syntax-error", "error", "Text cannot be read."),
    Code("ambiguous-notation", "warning", "The text has two plausible readings."),
    Code("unsupported-file", "information", "The file is no grammar, or in a notation that is not analysed."),
    Code("limit-exceeded", "error", "The input is past a documented limit."),
)


def check(context: Context) -> Iterator[Finding]:
    grammar = context.grammar
    problems = [
        Remark(problem.code, problem.message, Place.of(block, problem))
        for block in grammar.faulty
        for problem in block.problems
    ]
    for remark in (*problems, *grammar.remarks):
        rule = remark.place.block.name.text if isinstance(remark.place.block, Rule) else None
        yield Finding(remark.code, remark.message, remark.place, rule, remedies=remark.remedies)
    if grammar.native:
        yield from _bad_patterns(grammar)


def _bad_patterns(grammar: Grammar) -> Iterator[Finding]:
    """The `%token` and `%skip` patterns that cannot be read."""
    patterns = [(block, skip.start, skip.pattern, "this pattern") for block, skip in grammar.declared(Skip)]
    for block, token in grammar.declared(Terminal):
        if token.pattern:
            start = block.text.index(f"/{token.pattern}/", token.end) + 1
            patterns.append((block, start, token.pattern, f"the pattern of {prose.quoted(token.symbol.text)}"))
    for block, start, pattern, subject in patterns:
        from grammar_ls.parsers.lexing.patterns import PatternError, read_pattern

        try:
            read_pattern(pattern)
        except PatternError as error:
            message = f"{subject} cannot be read: {error}".replace("; write ", "\nhelp: write ")
            yield Finding("syntax-error", message, Place(block, start + error.start, start + error.end))
