"""Where a new `%token` line goes."""

from grammar_ls.grammar.declarations import Terminal
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Rule, literal_value
from grammar_ls.rewrites.printing.insertion import directive_edit
from grammar_ls.text.edits import Edit
from grammar_ls.text.lines import newline_of


def token_line_edit(grammar: Grammar, line: str) -> Edit:
    """Add a line below the last one that declares a terminal, or else at the top."""
    blocks = [
        block
        for block, entry in grammar.declared(Terminal)
        if literal_value(entry.symbol.key) is None
        if grammar.owns(block) and not isinstance(block, Rule) and not block.problems
    ]
    lines, newline = grammar.lines, newline_of(grammar.text)
    for block in reversed(blocks):
        origin = grammar.offset(block)
        end = lines.end(lines.line_of(origin + block.declarations[-1].end)) - origin
        # A comment or a statement may begin on that line and go on below it.
        if end <= len(block.text) and not any(start < end < stop for start, stop in block.comments):
            return Edit(origin + end, origin + end, newline + line)
    top = directive_edit(grammar, line)
    return top if grammar.native else top._replace(text=line + newline)
