"""The layout of one rule. The author's line breaks stay, though one may move from after a bar to before it."""

from itertools import pairwise
from typing import NamedTuple

from grammar_ls.formatter.words import Gap, Word
from grammar_ls.grammar.model import Rule
from grammar_ls.notations.spelling import BRACKETS, CLOSERS
from grammar_ls.text.characters import cells
from grammar_ls.text.lines import LINE_END

WIDTH = 80
"""A rule that would be wider gets a line for each alternative."""
INDENT = 4
COMMENT_GAP = 2


class Columns(NamedTuple):
    """Where the names and the arrows of a paragraph start."""

    name: int
    arrow: int


def has_hanging_indent(rule: Rule) -> bool:
    """Whether the alternatives begin below the name, as is usual for yacc. Such a rule is not aligned."""
    first = rule.alternatives[0]
    return bool(LINE_END.search(rule.text, rule.name.end, first.start if first.start < first.end else first.bar))


def rule_gaps(rule: Rule, words: list[Word], columns: Columns, ebnf: bool) -> list[Gap]:
    """The gap before each word but the first. `words` ends with the rule's last line."""
    layout = _Layout(rule, words, columns, ebnf, _spans_lines(words))
    if not layout.stacked and layout.widest > WIDTH:
        layout = _Layout(rule, words, columns, ebnf, True)
    return layout.gaps


def column_after(column: int, text: str) -> int:
    """The column after `text`."""
    return cells(LINE_END.split(text)[-1]) if "\n" in text or "\r" in text else column + cells(text)


def _arrow(words: list[Word]) -> int:
    return next(at for at, word in enumerate(words) if word.role == "arrow")


def _spans_lines(words: list[Word]) -> bool:
    arrow = _arrow(words)
    body = [at for at in range(arrow + 1, len(words)) if words[at].role in ("bar", "token")]
    if not body:
        return False
    first = body[0] + 1 if words[body[0]].role == "token" else arrow + 1
    return any(word.breaks for word in words[first : body[-1] + 1])


class _Layout:
    def __init__(self, rule: Rule, words: list[Word], columns: Columns, ebnf: bool, stacked: bool) -> None:
        self.words, self.columns, self.stacked = words, columns, stacked
        self.hanging = has_hanging_indent(rule)
        arrow = words[_arrow(words)]
        # Bars stand under the arrow's last character, so that the alternatives start in one column.
        self.bar = (INDENT if self.hanging else columns.arrow) + cells(arrow.text) - 1
        if self.hanging and not LINE_END.search(rule.text, rule.name.end, arrow.start):
            self.bar = INDENT
        self.code = list(range(len(words) + 1))
        """For each word, the next one from there on that is no comment."""
        for at in reversed(range(len(words))):
            if words[at].role == "comment":
                self.code[at] = self.code[at + 1]
        self.bars_trail = any(words[at + 1].role == "comment" and self.trails(at) for at in range(len(words) - 1))
        """A bar cannot pass a comment on its way to the next line. Where one must stay behind, all do."""
        self.groups: list[int] = []
        """The column at which the bars and the closing bracket of each open group stand."""
        self.line_breaks = [0, *map(self.breaks, range(1, len(words)))]
        self.ends_line = [True] * len(words)
        """Only comments follow the word on its line."""
        for at in reversed(range(1, len(words))):
            self.ends_line[at - 1] = bool(self.line_breaks[at]) or (words[at].role == "comment" and self.ends_line[at])
        self.gaps: list[Gap] = []
        self.column = self.widest = 0
        self.place(ebnf)

    def place(self, ebnf: bool) -> None:
        words = self.words
        self.column = self.widest = cells(words[0].text)
        base = self.bar + 2
        for at, (before, word) in enumerate(pairwise(words), 1):
            gap = self.gap(at, before, word)
            self.gaps.append(gap)
            start = gap.spaces + (0 if gap.breaks else self.column)
            self.column = column_after(start, word.text)
            if gap.breaks:
                base = self.groups[-1] + 2 * (word.text not in CLOSERS) if self.groups else self.bar + 2
            if word.role != "comment":
                self.widest = max(self.widest, self.column)
            if ebnf and word.role == "token" and word.text in BRACKETS:
                self.groups.append(base if self.ends_line[at] else start)
            elif self.groups and word.role == "token" and word.text in CLOSERS:
                self.groups.pop()

    def gap(self, at: int, before: Word, word: Word) -> Gap:
        if word.role == "bar" and before.role == "number":
            return Gap(0, max(self.indent(at) - self.column, 1))
        if breaks := self.line_breaks[at]:
            return Gap(breaks, self.indent(at))
        if word.role == "name":
            return Gap(0, max(self.columns.name - self.column, 1))
        if word.role == "arrow" and not self.hanging:
            return Gap(0, max(self.columns.arrow - self.column, 1))
        if word.role == "comment" and self.ends_line[at]:
            return Gap(0, COMMENT_GAP)
        # What is glued stays glued: `x*` and `x *` are evidence for different notations.
        apart = word.before or word.role == "bar" or before.role in ("bar", "arrow")
        return Gap(0, int(bool(apart)))

    def breaks(self, at: int) -> int:
        word, before = self.words[at], self.words[at - 1]
        if word.role == "bar" and not word.breaks:
            stays = before.role == "number" or self.follows_comment(at) or (self.bars_trail and self.trails(at))
            return int(self.stacked and not stays)
        if word.role == "token" and before.role == "bar" and not (self.bars_trail and self.trails(at - 1)):
            return 0
        return word.breaks

    def follows_comment(self, at: int) -> bool:
        """Whether only comments stand before a word on its line."""
        at -= 1
        while self.words[at].role == "comment" and not self.words[at].breaks:
            at -= 1
        return self.words[at].role == "comment"

    def trails(self, at: int) -> bool:
        """Whether a word is a bar at the end of a line, and its alternative is on a later one."""
        words, after = self.words, self.code[at + 1]
        if words[at].role != "bar" or words[at].breaks or after == len(words) or words[after].role != "token":
            return False
        return any(word.breaks for word in words[at + 1 : after + 1])

    def indent(self, at: int) -> int:
        """The indentation of a word that begins a line. A comment goes with what follows it."""
        word = self.words[self.code[at]]
        if word.role == "number":
            return 0
        if word.role == "arrow":
            return INDENT
        if word.role in ("bar", "end"):
            return self.bar if word.text == "||" else max(self.bar - cells(word.text) + 1, 1)
        if not self.groups:
            return self.bar + 2
        return self.groups[-1] + 2 * (word.text not in ("|", *CLOSERS))
