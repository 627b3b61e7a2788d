"""What a block adds to the outline of its file, and where it can be folded. Offsets count from the block's start."""

from collections.abc import Iterator
from typing import NamedTuple

from grammar_ls.grammar.declarations import Terminal
from grammar_ls.grammar.model import Block, Group, Place, Rule, walk
from grammar_ls.grammar.occurrences import Occurrence
from grammar_ls.text.edits import Span
from grammar_ls.text.lines import LineIndex


class Entry(NamedTuple):
    name: str
    is_rule: bool
    selection: Span
    extent: Span


class Fold(NamedTuple):
    first: int
    last: int
    """Line numbers, counted from the block's first line."""
    is_comment: bool = False


def entries(block: Block) -> list[Entry]:
    """A rule, or the terminals that a directive or a lexer rule declares."""
    if isinstance(block, Rule):
        head = block.name
        return [Entry(head.text, True, Span(head.start, head.end), Span(block.start, max(block.end, head.end)))]
    return [
        Entry(name.text, False, Span(name.start, name.end), Span(entry.start, max(entry.end, name.end)))
        for entry in block.declarations
        if isinstance(entry, Terminal) and (name := entry.symbol) and name.text.strip()
    ]


def extent(definition: Occurrence) -> Place:
    """All of the rule or declaration that a name heads."""
    own = (entry.extent for entry in entries(definition.block) if entry.selection.start == definition.symbol.start)
    return Place(definition.block, *next(own, definition.place[1:]))


def folds(block: Block) -> list[Fold]:
    """The folds of a block, in order. Of several that begin on one line only the largest is kept, and all nest."""
    text = block.text.strip()
    if "\n" not in text and "\r" not in text:
        return []
    lines = LineIndex(block.text)
    spans = [*_statement(block), *block.code]
    if isinstance(block, Rule):
        spans += [Span(item.start, item.end) for item in walk(block.alternatives) if isinstance(item, Group)]
    found = [Fold(lines.line_of(start), lines.line_of(_trimmed(block, end) - 1)) for start, end in spans]
    kept: list[Fold] = []
    around: list[int] = []
    for fold in sorted([*found, *_comments(block, lines)], key=lambda fold: (fold.first, -fold.last)):
        while around and around[-1] < fold.first:
            around.pop()
        # In `) (`, the second group begins on a line that the first one hides.
        if fold.first < fold.last <= min(around[-1:], default=fold.last) and not (
            kept and kept[-1].first == fold.first
        ):
            kept.append(fold)
            around.append(fold.last)
    return kept


def _trimmed(block: Block, end: int) -> int:
    while end > 1 and block.text[end - 1].isspace():
        end -= 1
    return end


def _statement(block: Block) -> Iterator[Span]:
    """The block without the spacing and comments around it."""
    if isinstance(block, Rule):
        yield Span(block.start, block.end)
        return
    edges = [0, *(edge for comment in block.comments for edge in comment), len(block.text)]
    stretches = [Span(*edges[at : at + 2]) for at in range(0, len(edges), 2)]
    if written := [span for span in stretches if block.text[span.start : span.end].strip()]:
        first = written[0]
        yield Span(first.end - len(block.text[first.start : first.end].lstrip()), written[-1].end)


def _comments(block: Block, lines: LineIndex) -> list[Fold]:
    """A comment of several lines, or a run of comments on lines of their own."""
    found: list[Fold] = []
    open_run = False
    for start, end in block.comments:
        first, last = lines.line_of(start), lines.line_of(end - 1)
        alone = first == last and not block.text[lines.starts[first] : start].strip()
        if alone and open_run and found[-1].last == first - 1:
            found[-1] = found[-1]._replace(last=last)
        else:
            found.append(Fold(first, last, True))
        open_run = alone
    return found
