"""The layout of a file. Rules with no empty line between them are a paragraph, and are aligned with each other."""

from bisect import bisect_right
from collections.abc import Iterator

from grammar_ls.checks.ignores import MARK, ignored_codes
from grammar_ls.formatter.rules import COMMENT_GAP, Columns, column_after, has_hanging_indent, rule_gaps
from grammar_ls.formatter.words import (
    Gap,
    RuleScanner,
    Word,
    breaks_in,
    rule_words,
    verbatim_words,
)
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Block, Place, Rule
from grammar_ls.text.characters import cells, clean
from grammar_ls.text.edits import Edit, Span
from grammar_ls.text.lines import last_line, newline_of

_LONGEST_NAME = 32
_LONGEST_CODE = 64
"""A wider name does not push the arrows of its neighbours away, nor a wider line their comments."""


class _Part:
    """A block: the words of its own lines, those of the lines below, and the gaps that they are to get."""

    def __init__(self, grammar: Grammar, scan: RuleScanner, block: Block, movable: bool) -> None:
        self.block, self.scan = block, scan
        self.statement = scan(block.text) if movable and isinstance(block, Rule) else None
        if isinstance(block, Rule) and self.statement and self.statement.arrow and self.statement.text == block.text:
            words = rule_words(block, self.statement, grammar.terminator)
        else:
            words, self.statement = verbatim_words(block), None
        code = max((at + 1 for at, word in enumerate(words) if word.role != "comment"), default=0)
        own = next((at for at in range(code, len(words)) if words[at].breaks or not code), len(words))
        self.words, self.below = words[:own], words[own:]
        self.end = words[-1].end if words else 0
        self.gaps: dict[Word, Gap] = {}


def layout_edits(grammar: Grammar, scan: RuleScanner, span: Span | None) -> list[Edit]:
    """The edits that lay out the text, or only the rules that `span` touches and the lines between them."""
    span = span or Span(0, len(grammar.text))
    movable, newline, edits = _movable(grammar), newline_of(grammar.text), []
    blocks, offsets = grammar.blocks, grammar.offsets
    # The block before the span holds the gap at its start.
    first = max(min(bisect_right(offsets, span.start), len(blocks)) - 2, 0)
    for numbers in _paragraphs(grammar, first, span.end):
        columns = _columns([block for number in numbers if isinstance(block := blocks[number], Rule)], movable)
        # Of the blocks outside the span, only those with comments still matter, for the column of comments.
        parts = {
            number: _Part(grammar, scan, block, block in movable)
            for number in numbers
            if (block := blocks[number]).comments or (offsets[number] <= span.end and number >= first)
        }
        _lay_out(grammar, [part for part in parts.values() if part.statement], columns)
        for number, part in parts.items():
            following = blocks[number + 1] if number + 1 < len(blocks) else None
            if _touches(span, grammar, part.block):
                edits += _edits(offsets[number], _own_gaps(part, newline))
            below = _edits(offsets[number], _gaps_below(part, following, following in movable, newline))
            # The indentation of a rule is part of the gap before it.
            indented = offsets[number + 1] if following and _touches(span, grammar, following) else None
            edits += [
                edit for edit in below if span.start <= edit.start <= edit.end <= span.end or edit.end == indented
            ]
    return edits


def _touches(span: Span, grammar: Grammar, block: Block) -> bool:
    start = grammar.offset(block)
    end = start + (block.end if isinstance(block, Rule) else len(block.text.rstrip()))
    return span.start <= end and start < max(span.end, span.start + 1)


def _paragraphs(grammar: Grammar, first: int, end: int) -> Iterator[range]:
    """The numbers of the blocks of each paragraph, from the one that holds a block to the one that holds an offset."""
    blocks, offsets = grammar.blocks, grammar.offsets
    while first and not _ends_paragraph(blocks[first - 1]):
        first -= 1
    for last in range(first + 1, len(blocks) + 1):
        if last == len(blocks) or _ends_paragraph(blocks[last - 1]):
            yield range(first, last)
            first = last
            if offsets[last] > end:
                return


def _ends_paragraph(block: Block) -> bool:
    if not block.comments:
        return breaks_in((text := clean(block.text))[len(text.rstrip()) :]) > 1
    words = verbatim_words(block)
    return any(word.breaks > 1 for word in words) or breaks_in(block.text[words[-1].end if words else 0 :]) > 1


def _movable(grammar: Grammar) -> set[Block]:
    """The rules and directives that can be laid out. Those that share a line are parted, or else all stay."""
    text, lines = grammar.text, grammar.lines
    runs: list[list[Block]] = []
    shared: set[Block] = set()
    for block, offset in zip(grammar.blocks, grammar.offsets, strict=False):
        if not runs or not clean(text[max(lines.starts[lines.line_of(offset)], offset - 200) : offset]).strip():
            runs.append([])
        elif not isinstance(last := runs[-1][-1], Rule) or clean(last.text[last.end :]).strip():
            shared.add(block)  # It stands behind a comment.
            runs.append([])
        runs[-1].append(block)

    def stays(block: Block, alone: bool) -> bool:
        if block.problems or block in shared or not (isinstance(block, Rule) or block.declarations):
            return True
        # An `ignore` comment on or above a line holds for every rule on it.
        return not alone and MARK in text and bool(ignored_codes(grammar, Place(block, 0, 0)))

    return {block for run in runs if not any(stays(block, len(run) == 1) for block in run) for block in run}


def _columns(rules: list[Rule], movable: set[Block]) -> Columns:
    """Where a paragraph's names and arrows go. A broken rule counts, so that the others stay while it is typed."""
    margin = max((cells(rule.text[: rule.start].rstrip()) + 1 for rule in rules if rule.start), default=0)
    aligned = (rule for rule in rules if rule not in movable or not has_hanging_indent(rule))
    names = ((margin if rule.start else 0) + cells(rule.name.text) for rule in aligned)
    return Columns(margin, max((width for width in names if width <= _LONGEST_NAME), default=0) + 1)


def _lay_out(grammar: Grammar, rules: list[_Part], columns: Columns) -> None:
    for part in rules:
        assert isinstance(part.block, Rule)
        laid_out = rule_gaps(part.block, part.words, columns, bool(grammar.notation.syntax.group))
        gaps = dict(zip(part.words[1:], laid_out, strict=True))
        if _reads_alike(part, gaps):
            part.gaps = gaps
    _align_comments([part for part in rules if part.gaps])


def _reads_alike(part: _Part, gaps: dict[Word, Gap]) -> bool:
    """Whether new gaps keep a rule's meaning. They may not: `a|<<=` is three symbols, and `a | <<=` two."""
    body = "".join(gap.text("", "\n") + word.text for word, gap in gaps.items())
    text = part.words[0].text + body + part.block.text[part.words[-1].end :]
    assert part.statement
    return text == part.block.text or (
        (new := part.scan(text)).text == text and new.meaning() == part.statement.meaning()
    )


def _align_comments(rules: list[_Part]) -> None:
    """The comments at the ends of lines start in one column."""
    trailing: list[tuple[_Part, Word, int]] = []
    for part in (part for part in rules if part.block.comments):
        column = cells(part.words[0].text)
        for before, (word, gap) in zip(part.words, part.gaps.items(), strict=False):
            if word.role == "comment" != before.role and gap == Gap(0, COMMENT_GAP) and column <= _LONGEST_CODE:
                trailing.append((part, word, column))
            column = column_after(gap.spaces + (0 if gap.breaks else column), word.text)
    widest = max((column for _, _, column in trailing), default=0)
    for part, word, column in trailing:
        if column_after(0, word.text) == cells(word.text):  # The later lines of a comment cannot move with it.
            part.gaps[word] = Gap(0, widest - column + COMMENT_GAP)


def _own_gaps(part: _Part, newline: str) -> Iterator[tuple[int, str, str]]:
    return ((word.start, word.before, gap.text(word.before, newline)) for word, gap in part.gaps.items())


def _gaps_below(part: _Part, following: Block | None, movable: bool, newline: str) -> Iterator[tuple[int, str, str]]:
    """For each gap up to the next block: where it ends, what it is, and what it is to be."""
    text = part.block.text
    last = text[part.end :]
    moves = following is None or movable
    margin = len(last_line(last)) if following and moves else 0
    at_top = not part.words
    for word in part.below:
        indent = last_line(word.before)
        # A comment that is indented further than the rules stays so: it may be an alternative that is put aside.
        if len(indent) <= margin and column_after(0, word.text) == cells(word.text):
            indent = ""
        if at_top or word.breaks:
            yield word.start, word.before, _line_ends(word.before, at_top, newline) + indent
        at_top = False
    if at_top or breaks_in(last):
        ends = _line_ends(last, at_top, newline) if following else Gap(int(not at_top), 0).text(last, newline)
        yield len(text), last, ends + ("" if moves else last_line(last))
    elif moves:
        yield len(text), last, newline


def _line_ends(spacing: str, at_top: bool, newline: str) -> str:
    return "" if at_top else Gap(breaks_in(spacing), 0).text(spacing, newline)


def _edits(offset: int, gaps: Iterator[tuple[int, str, str]]) -> list[Edit]:
    edits = []
    for end, old, new in gaps:
        start = offset + end - len(old)
        # An editor may pass the byte-order mark on as text.
        if not start and old.startswith("\ufeff"):
            start, old, new = 1, old[1:], new.removeprefix("\ufeff")
        if old != new:
            edits.append(Edit(start, start + len(old), new))
    return edits
