"""Where new comments and directives go, and how the file writes them."""

import re
from collections.abc import Iterable
from itertools import islice, takewhile

from grammar_ls.grammar.comments import start_with_comments
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Place, Rule
from grammar_ls.text.edits import Edit
from grammar_ls.text.lines import newline_of

_EMPTY_LINE = re.compile(r"\n[ \t]*\r?\n(?=\s*\S)")
_FORMS = {"#": "# {}", "//": "// {}", "/*": "/* {} */", "(*": "(* {} *)"}


def comment(grammar: Grammar, text: str) -> str:
    """`text` as a comment like the file's first ones."""
    openers = grammar.notation.syntax.comments
    written = (block.text[start : start + 2] for block in islice(grammar.blocks, 200) for start, _ in block.comments)
    used = (opener for sign in written for opener in openers if sign.startswith(opener))
    return _FORMS[next(used, openers[0])].format(text)


def directive_edit(grammar: Grammar, *directives: str) -> Edit:
    """Add lines below the directives that head the file, or else at the top, below a heading comment."""
    newline = newline_of(grammar.text)
    text = "".join((line if grammar.native else comment(grammar, line)) + newline for line in directives)
    at = 0
    if grammar.native:
        leading = [*takewhile(lambda block: not isinstance(block, Rule), grammar.blocks)]
        ends = [grammar.offset(block) + entry.end for block in leading for entry in block.declarations]
        if ends and not directives[0].startswith("%notation") and len(leading) < len(grammar.blocks):
            return line_edit(grammar, max(ends), text.removesuffix(newline), below=True)
        # Text that is no part of the grammar, such as a title or Markdown up to its fence, stays on top.
        prose = [block for block in leading if block.text.strip() and not (block.comments or block.declarations)]
        if prose and len(leading) < len(grammar.blocks) and not prose[-1].problems:
            at = grammar.offset(prose[-1]) + len(prose[-1].text)
    if grammar.native and not at and len(grammar.blocks) > 1 and _is_heading(grammar):
        lines, at = grammar.lines, start_with_comments(grammar, Place(grammar.blocks[1], 0, 0))
        line_start = lines.starts[lines.line_of(at)]
        at = 0 if grammar.text[line_start:at].strip() else line_start
    at = at or int(grammar.text.startswith("\ufeff"))  # An editor may pass the byte-order mark on as text.
    # In a file that has empty lines, directives are a paragraph of their own.
    apart = (
        grammar.native
        and _EMPTY_LINE.search(grammar.text, at, at + 5_000)
        and not _EMPTY_LINE.match("\n" + grammar.text[at : at + 80])
    )
    return Edit(at, at, text + newline * bool(apart and not grammar.text.startswith("%", at)))


def line_edit(grammar: Grammar, offset: int, line: str, below: bool = False) -> Edit:
    """Add a line above or below the one that holds `offset`."""
    lines, newline = grammar.lines, newline_of(grammar.text)
    number = lines.line_of(offset) + below
    if number == len(lines.starts):
        return Edit(len(grammar.text), len(grammar.text), newline + line)
    at = lines.starts[number] or int(grammar.text.startswith("\ufeff"))
    return Edit(at, at, line + newline)


def directive_lines(word: str, names: Iterable[str], width: int = 100) -> list[str]:
    """As many lines of one directive as it takes to name these symbols."""
    lines: list[str] = []
    for name in names:
        if lines and len(lines[-1]) + len(name) < width:
            lines[-1] += f" {name}"
        else:
            lines.append(f"%{word} {name}")
    return lines


def _is_heading(grammar: Grammar) -> bool:
    """The first block holds only comments, and is short enough for a `%notation` below it to be seen."""
    block = grammar.blocks[0]
    return bool(block.comments) and not block.text[: block.comments[0].start].strip() and len(block.text) < 5_000
