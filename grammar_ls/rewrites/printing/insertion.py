"""Where new comments and directives go, and how the file writes them."""

from itertools import islice

from grammar_ls.grammar.comments import leading_comments
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Place
from grammar_ls.text.edits import Edit
from grammar_ls.text.lines import newline_of

_FORMS = {"#": "# {}", "//": "// {}", "/*": "/* {} */", "(*": "(* {} *)"}


def comment(grammar: Grammar, text: str) -> str:
    """`text` as a comment like the file's first ones."""
    openers = grammar.notation.syntax.comments
    written = (block.text[start : start + 2] for block in islice(grammar.blocks, 200) for start, _ in block.comments)
    used = (opener for sign in written for opener in openers if sign.startswith(opener))
    return _FORMS[next(used, openers[0])].format(text)


def directive_edit(grammar: Grammar, directive: str) -> Edit:
    """Add a line at the top: below the file's heading, but not between a rule and its comments."""
    at = 0
    if grammar.native and len(grammar.blocks) > 1 and _is_heading(grammar):
        lines, first = grammar.lines, grammar.blocks[1]
        at = grammar.offset(first)
        for text in reversed(leading_comments(grammar, Place(first, 0, 0))):
            at = grammar.text.rindex(text, 0, at)
        line_start = lines.starts[lines.line_of(at)]
        at = 0 if grammar.text[line_start:at].strip() else line_start
    at = at or int(grammar.text.startswith("\ufeff"))  # An editor may pass the byte-order mark on as text.
    return Edit(at, at, (directive if grammar.native else comment(grammar, directive)) + newline_of(grammar.text))


def _is_heading(grammar: Grammar) -> bool:
    """The first block holds only comments, and is short enough for a `%notation` below it to be seen."""
    block = grammar.blocks[0]
    return bool(block.comments) and not block.text[: block.comments[0].start].strip() and len(block.text) < 5_000
