"""Terms as text in the file's notation, with the comments that go with them."""

from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import NamedTuple

from grammar_ls.grammar.model import Symbol, literal_value, source
from grammar_ls.rewrites.style import Style
from grammar_ls.rewrites.terms import Atom, Nest, Origin, Sequence, Term, terms_in
from grammar_ls.text.lines import LINE_END

_WIDTH = 100
"""A new group that would pass this column gets a line for each alternative."""


class Comment(NamedTuple):
    text: str
    gap: str = " "
    """The spacing before it."""
    column: int = 0
    own_line: bool = False

    @property
    def ends_line(self) -> bool:
        return self.own_line or not self.text.startswith(("/*", "(*"))


class Separator(NamedTuple):
    """What stands between two alternatives, on each side of its line break if it has one."""

    before: str
    after: str | None = None


class Entry(NamedTuple):
    """One alternative, ready to be joined to others."""

    text: str
    above: tuple[Comment, ...] = ()
    after: tuple[Comment, ...] = ()
    separator: Separator | None = None


def column_after(text: str) -> int:
    return len(text[max(text.rfind("\n"), text.rfind("\r")) + 1 :].expandtabs(4))


class Printer:
    def __init__(self, style: Style, names: Mapping[str, str], newline: str, cautious: bool) -> None:
        self.style, self.names, self.newline = style, names, newline
        self.cautious = cautious
        """Part all symbols and quote all signs, for a text that would otherwise be misread."""
        self.notes: dict[Origin, Entry] = {}
        """The comments that wait for a term to be printed."""

    def entry(self, sequence: Sequence, column: int) -> Entry:
        text = ""
        above: list[Comment] = []
        after: list[Comment] = []
        for index, term in enumerate(sequence):
            text += self._gap(sequence[index - 1], term) if index else ""
            if isinstance(term, Nest) and not term.origin:
                # The group brings comments of its own. A line of Lark can only go on at a bar.
                if after and self.style.notation != "lark" and self._has_notes(term):
                    margin = " " * column
                    text = self.commented(margin + text.rstrip(), after)[column:] + self.newline + margin
                    after = []
                part = self.nest(term, column_after(" " * column + text))
            else:
                part = self.notes.pop(term.origin, Entry("")) if term.origin else Entry("")
                part = part._replace(text=self._spelling(term))
            if LINE_END.search(part.text):
                above, after = above + after, []
            text += part.text
            above += part.above
            after += part.after
        return Entry(text if sequence else self.style.empty, tuple(above), tuple(after))

    def _has_notes(self, nest: Nest) -> bool:
        return any(term.origin in self.notes for term in terms_in(nest.choice) if term.origin)

    def nest(self, nest: Nest, column: int) -> Entry:
        lone = len(nest.choice) == 1 == len(nest.choice[0]) and isinstance(nest.choice[0][0], Atom)
        opening, closing = self.style.brackets(nest.repeat, lone)
        entries = [self.entry(sequence, column + 2) for sequence in nest.choice]
        wide = column + sum(len(entry.text) + 3 for entry in entries) > _WIDTH
        noted = any(entry.after or entry.above for entry in entries[:-1])
        broken = Separator("", " " * column + "| ")
        if len(entries) > 1 and (wide or noted):
            opening = opening.ljust(2)
        margin = " " * column
        text = self.joined(margin + opening, entries, broken if wide or noted else Separator(" | "), broken)
        return Entry(text[column:] + closing, entries[0].above, entries[-1].after)

    def joined(self, head: str, entries: list[Entry], usual: Separator, broken: Separator) -> str:
        """`head` and the alternatives. The comments above the first and after the last are left to the caller."""
        lines: list[str] = []
        line = _with_text(head, entries[0].text)
        for previous, entry in pairwise(entries):
            before, after = entry.separator or usual
            if after is None and (entry.above or any(comment.ends_line for comment in previous.after)):
                before, after = broken
            if after is None:
                line = self.commented(line, previous.after) + (before if previous.text else " " + before.lstrip())
            else:
                margin = after[: len(after) - len(after.lstrip())]
                lines += [self.commented(line + before, previous.after), *(margin + c.text for c in entry.above)]
                line = after
            line = _with_text(line, entry.text)
        return self.newline.join([*lines, line])

    def commented(self, text: str, comments: Iterable[Comment]) -> str:
        closed = False
        for comment in comments:
            if closed or comment.own_line:
                text += self.newline + (comment.gap if comment.own_line else " " * comment.column)
            elif len(comment.gap) > 2 and "\t" not in comment.gap:
                text += " " * max(comment.column - column_after(text), 2)
            else:
                text += comment.gap or " "
            text += comment.text
            closed = comment.ends_line
        return text

    def _spelling(self, term: Term) -> str:
        if not term.origin:
            assert isinstance(term, Atom)
            return self.names.get(term.key) or self.style.grammar.rules[term.key][0].name.text
        rule, item = term.origin
        text = rule.text[item.start : item.end]
        if isinstance(item, Symbol):
            bare = literal_value(item.key) == text and not set(text) & set('"\\')
            return f'"{text}"' if bare and self.cautious and self.style.grammar.native else text
        return source(rule, item) if any(item.start <= start < item.end for start, _ in rule.comments) else text

    def _gap(self, left: Term, right: Term) -> str:
        """Neighbours in the file keep what stood between them."""
        if self.cautious:
            return self.style.space or " "
        if left.origin and right.origin and left.origin.rule is right.origin.rule:
            start, end = left.origin.item.end, right.origin.item.start
            gap = left.origin.rule.text[start:end]
            if start <= end and gap.strip() == self.style.space.strip():
                return gap
        return self.style.space


def _with_text(line: str, text: str) -> str:
    """An unwritten alternative leaves no space at the end of its line."""
    return line + text if text or not line.strip() else line.rstrip(" \t")
