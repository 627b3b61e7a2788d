"""How a definition is laid out, and which of its comments belong to which alternative."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Alternative, Rule
from grammar_ls.rewrites.printing.printer import Comment, Entry, Separator, column_after, margin_after
from grammar_ls.text.edits import Span
from grammar_ls.text.lines import LINE_END, end_of_match

_SPACING = re.compile(r"\s*")
_BLANKS = re.compile(r"[ \t]*")


class Layout:
    """The text of one definition. Offsets count from the start of its block."""

    def __init__(self, grammar: Grammar, rule: Rule) -> None:
        self.grammar, self.rule, self.text = grammar, rule, rule.text
        self.offset = grammar.offset(rule)
        self.start = grammar.extent(rule).start
        self.prefix = self.line_before(self.start)
        """What stands before the definition on its line."""
        self.margin = self.prefix[: len(self.prefix) - len(self.prefix.lstrip())]
        self.end = rule.end
        """Where the definition ends, with the comments on its last line."""
        for start, end in rule.comments:
            if start >= self.end and not self.text[self.end : start].strip(" \t"):
                self.end = end
        self.closing_start = min(self._skip(rule.alternatives[-1].end), rule.end)

    def line_before(self, at: int) -> str:
        lines = self.grammar.lines
        return self.grammar.text[lines.starts[lines.line_of(self.offset + at)] : self.offset + at][-500:]

    def _skip(self, at: int) -> int:
        """Where the next thing after spacing and comments starts."""
        for start, end in self.rule.comments:
            if start >= at and not self.text[at:start].strip():
                at = end
        return end_of_match(_SPACING, self.text, at)

    def spans(self, start: int, end: int) -> tuple[Span, ...]:
        comments = self.rule.comments
        return comments[bisect_left(comments, (start,)) : bisect_left(comments, (end,))]

    def comments(self, start: int, end: int) -> tuple[Comment, ...]:
        return tuple(self._comment(span) for span in self.spans(start, end))

    def _comment(self, span: Span) -> Comment:
        before = self.line_before(span.start)
        gap = before[len(before.rstrip(" \t")) :]
        return Comment(self.text[span.start : span.end], gap, column_after(before), own_line=gap == before)

    def entries(self, alternatives: tuple[Alternative, ...]) -> Iterator[Entry]:
        """Each alternative as it is written, with the comments between it and its neighbours."""
        above: tuple[Comment, ...] = ()
        beside: tuple[Comment, ...] = ()
        separator = None
        for alternative, following in zip(alternatives, (*alternatives[1:], None), strict=True):
            text = self.text[alternative.start : alternative.end]
            if following is None:
                yield Entry(text, above, beside, separator)
                return
            line_end = LINE_END.search(self.text, alternative.end, following.start)
            mine = line_end.start() if line_end else following.bar
            yield Entry(text, above, beside + self.comments(alternative.end, mine), separator)
            theirs = self.comments(mine, following.start)
            above = tuple(comment for comment in theirs if comment.ends_line)
            beside = tuple(comment for comment in theirs if not comment.ends_line)
            separator = self.separator(alternative, following)

    def separator(self, left: Alternative, right: Alternative) -> Separator:
        text, arrow = self.text, self.grammar.arrow
        sign = arrow if text.startswith(arrow, right.bar) else "|"
        after = right.bar + len(sign)
        lead = text[left.end : right.bar]
        before = lead[len(lead.rstrip(" \t")) :]
        pad = text[after : end_of_match(_BLANKS, text, after)] if right.end > right.start else " "
        if LINE_END.search(lead):
            return Separator("", margin_after(self.line_before(right.bar)) + sign + pad)
        if LINE_END.search(text, after, right.start):
            return Separator(before + sign, margin_after(self.line_before(right.start)))
        return Separator(before + sign + pad)

    def separators(self, alternatives: tuple[Alternative, ...]) -> tuple[Separator, Separator]:
        """The usual separator of a choice, and one that breaks the line."""
        found = [self.separator(left, right) for left, right in pairwise(alternatives[:20])]
        column = margin_after(self.line_before(max(alternatives[0].bar, 0)))
        broken = [separator for separator in found if separator.after is not None]
        usual = broken[0] if 2 * len(broken) > len(found) else next((s for s in found if s.after is None), None)
        return usual or Separator(" | "), broken[0] if broken else Separator("", (column or "    ") + "| ")

    @property
    def head(self) -> str:
        """All that comes before the first alternative."""
        first = self.rule.alternatives[0]
        return self.text[self.start : first.start] + (" " if first.start == first.end else "")

    def closing(self) -> "Closing":
        last = self.rule.alternatives[-1]
        text = self.text[self.closing_start : self.rule.end]
        lead = self.text[last.end : self.closing_start] if text else ""
        gap = lead[len(lead.rstrip(" \t")) :]
        return Closing(text, gap, bool(LINE_END.search(lead)))

    def renamed(self, name: str) -> tuple[str, int]:
        """A head like this one for another rule, and how many columns further right its arrow stands."""
        rule, first = self.rule, self.rule.alternatives[0]
        syntax = self.grammar.notation.syntax
        keyword, arrow = syntax.rule_keyword, syntax.arrow or self.grammar.arrow
        rest = self.head[first.bar - self.start :]
        if self.spans(first.bar, first.start) or not rest.startswith(arrow):
            rest = arrow + " "
        lead = self.text[rule.name.end : first.bar]
        if line_end := LINE_END.search(lead):
            return keyword + name + line_end[0] + margin_after(self.line_before(first.bar)) + rest, 0
        gap = lead[len(lead.rstrip()) :]
        if len(gap) > 1 and "\t" not in gap:
            gap = " " * max(len(rule.name.text) + len(gap) - len(name), 1)
        head = keyword + name + gap
        return head + rest, column_after(self.margin + head) - column_after(self.line_before(first.bar))

    def shifted(self, indentation: str, shift: int) -> str:
        """An indentation that lines up with the arrow follows it. Any other stays."""
        blanks = len(indentation) - len(indentation.lstrip(" "))
        arrow = column_after(self.line_before(self.rule.alternatives[0].bar))
        if "\t" in indentation or not arrow <= blanks <= arrow + len(self.grammar.arrow) + 1:
            return indentation
        return " " * max(blanks + shift, 1) + indentation[blanks:]


class Closing(NamedTuple):
    """The sign that ends a definition, and whatever follows it, such as an exception handler."""

    text: str
    gap: str
    own_line: bool
