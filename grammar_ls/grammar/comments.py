"""Which comments belong to which text."""

from collections.abc import Iterator

from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Block, Place, Rule
from grammar_ls.text.characters import clean
from grammar_ls.text.edits import Span


def leading_comments(grammar: Grammar, place: Place) -> list[str]:
    """The comments that stand on lines of their own directly above `place`, in order."""
    file = grammar.file_of(place.block)
    lines = file.lines
    line = lines.line_of(file.span(place).start)
    found = []
    for start, end in _comments_before(file, lines.starts[line]):
        first = lines.line_of(start)
        if lines.line_of(end) < line - 1 or clean(file.text[lines.starts[first] : start]).strip():
            break
        found.append(file.text[start:end])
        line = first
    return found[::-1]


def start_with_comments(grammar: Grammar, place: Place) -> int:
    """Where the `leading_comments` of `place` start, or else `place` itself."""
    at = grammar.span(place).start
    for comment in reversed(leading_comments(grammar, place)):
        at = grammar.text.rindex(comment, 0, at)
    return at


def comments_on(grammar: Grammar, place: Place) -> list[str]:
    """The comments above and on the lines of the rule that holds `place`, or of `place` itself outside a rule."""
    file, block = grammar.file_of(place.block), place.block
    if isinstance(block, Rule):
        place = Place(block, min(block.start, place.start), max(block.end, place.end))
    lines = file.lines
    first, last = map(lines.line_of, file.span(place))
    found = leading_comments(file, place)
    for start, end in _comments_before(file, lines.end(last), lines.starts[first]):
        found.append(file.text[start:end])
    return found


def _comments_before(file: Grammar, before: int, after: int = -1) -> Iterator[Span]:
    """The comments that start before one offset and end after another, the last one first."""
    block: Block | None = file.block_at(before)
    while block is not None:
        offset = file.offset(block)
        for start, end in reversed(block.comments):
            if offset + start < before and offset + end > after:
                yield Span(offset + start, offset + end)
        # A comment beyond another rule cannot touch the text that was asked about.
        beyond_a_rule = after < 0 and isinstance(block, Rule) and offset + block.end < before
        block = file.block_at(offset - 1) if offset > max(after, 0) and not beyond_a_rule else None
