"""Terms as text in the file's notation, with the comments that go with them."""

import re
from collections.abc import Iterable, Mapping
from itertools import pairwise
from string import ascii_lowercase
from typing import NamedTuple

from grammar_ls.grammar.model import Symbol, TokenSet, literal_value, source
from grammar_ls.notations.spelling import is_usual
from grammar_ls.rewrites.printing.style import Style
from grammar_ls.rewrites.terms import Annotation, Atom, Origin, Sequence, Subrule, Term, terms_in
from grammar_ls.text.lines import LINE_END, last_line

_WIDTH = 100
"""New text that would pass this column is broken into lines, unless it is no longer than `_SHORT`."""
_SHORT = 40
_BAR = re.compile(r"\|\s*(?:…|\.\.)")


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
    return len(last_line(text).expandtabs(4))


def margin_after(text: str) -> str:
    """Blanks that reach as far as the last line of `text`, whatever the width of a tab."""
    return re.sub(r"[^\t]", " ", last_line(text))


def is_wide(column: int, entries: list[Entry]) -> bool:
    """Whether these alternatives are too long for one line."""
    too_long = column + sum(len(entry.text) + 3 for entry in entries) > max(_WIDTH, column + _SHORT)
    return too_long or any(LINE_END.search(entry.text) for entry in entries)


class Printer:
    def __init__(self, style: Style, names: Mapping[str, str], newline: str, cautious: bool) -> None:
        self.style, self.names, self.newline = style, names, newline
        self.cautious = cautious
        """Separate all symbols and quote all signs, for a text that would otherwise be misread."""
        self.notes: dict[Origin, Entry] = {}
        """The comments that wait for a term to be printed."""

    def entry(self, sequence: Sequence, margin: str) -> Entry:
        """A sequence as text. `margin` is as wide as what stands before it on its line."""
        text = margin
        above: list[Comment] = []
        after: list[Comment] = []
        for index, term in enumerate(sequence):
            note = self.notes.pop(term.origin, Entry("")) if term.origin else Entry("")
            if isinstance(term, Subrule) and term.origin and LINE_END.search(self._spelling(term)):
                term = Subrule(term.choice, term.repeat)  # Its lines were indented for its old place.
            if len(sequence) > 1 and _has_bars(term):
                term = Subrule(((term,),))
            if index:
                gap = self._gap(text, sequence[index - 1], term)
                wanted = (after and self._has_notes(term)) or self._overflows(text, term, len(margin))
                if self._may_wrap and (wanted or LINE_END.search(gap)):
                    text, after = self.commented(text + gap.strip(), after) + self.newline + margin, []
                else:
                    text += gap
            is_new = isinstance(term, Subrule) and not term.origin
            part = (
                self.subrule(term, margin_after(text))
                if isinstance(term, Subrule) and is_new
                else Entry(self._spelling(term))
            )
            if LINE_END.search(part.text):
                above, after = above + after, []
            text += part.text
            above += note.above + part.above
            after += part.after + note.after
        return Entry(text[len(margin) :] if sequence else self.style.empty, tuple(above), tuple(after))

    @property
    def _may_wrap(self) -> bool:
        return self.style.syntax.wraps and not self.cautious

    def _overflows(self, text: str, term: Term, column: int) -> bool:
        """Whether a term is better begun on a new line."""
        at = column_after(text)
        return at > column + _SHORT // 2 and at + self._width(term) > _WIDTH

    def _width(self, term: Term) -> int:
        if not isinstance(term, Subrule) or term.origin:
            return len(self._spelling(term))
        return 2 + sum(2 + sum(1 + self._width(inner) for inner in sequence) for sequence in term.choice)

    def _has_notes(self, term: Term) -> bool:
        """Whether it is a new group that brings comments of its own."""
        inside = terms_in(term.choice) if isinstance(term, Subrule) and not term.origin else ()
        return any(inner.origin in self.notes for inner in inside if inner.origin)

    def subrule(self, subrule: Subrule, margin: str) -> Entry:
        lone = (
            len(subrule.choice) == 1 == len(subrule.choice[0])
            and isinstance(only := subrule.choice[0][0], Atom)
            and not _has_bars(only)
        )
        opening, closing = self.style.brackets(subrule.repeat, lone)
        entries = [self.entry(sequence, margin + "  ") for sequence in subrule.choice]
        noted = any(entry.after or entry.above for entry in entries[:-1])
        usual = broken = Separator("", margin + "| ")
        if len(entries) > 1 and (noted or is_wide(column_after(margin), entries)):
            opening, closing = opening.ljust(2), " " + closing.lstrip()
        else:
            usual = Separator(" | ")
        text = self.joined(margin + opening, entries, usual, broken)
        return Entry(text[len(margin) :] + closing, entries[0].above, entries[-1].after)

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
        if isinstance(term, Annotation):
            return term.text
        if not term.origin:
            assert isinstance(term, Atom)
            return self.names.get(term.key) or self.style.grammar.rules[term.key][0].name.text
        rule, item = term.origin
        text = rule.text[item.start : item.end]
        if isinstance(item, Symbol):
            bare = literal_value(item.key) == text and not set(text) & set('"\\')
            return f'"{text}"' if bare and self.cautious and self.style.grammar.native else text
        return source(rule, item) if any(item.start <= start < item.end for start, _ in rule.comments) else text

    def _word_break(self, text: str, left: Term, right: Term) -> str:
        """A space, where glued symbols would be misread: `i` and `d` as `id`, or `id` and `x` as three letters."""
        one, other, run = self._spelling(left), self._spelling(right), text[len(text.rstrip(ascii_lowercase)) :]
        return " " * (
            run != "" and other.isalpha() and other.islower() and (len(one + other) > 2 or is_usual(run + other))
        )

    def _gap(self, text: str, left: Term, right: Term) -> str:
        """The spacing between two terms. Neighbours in the file keep theirs."""
        if self.cautious:
            return self.style.space or " "
        if left.origin and right.origin and left.origin.rule is right.origin.rule:
            start, end = left.origin.item.end, right.origin.item.start
            gap = left.origin.rule.text[start:end]
            if (
                start <= end
                and gap.strip() == self.style.space.strip()
                and (self._may_wrap or not LINE_END.search(gap))
            ):
                return gap
        return self.style.space or self._word_break(text, left, right)


def _has_bars(term: Term) -> bool:
    """Whether a set of tokens is written as alternatives, like `"a" | … | "z"`, and needs brackets in a sequence."""
    if not term.origin or not isinstance(item := term.origin.item, TokenSet) or item.negated or not item.members:
        return False
    text = term.origin.rule.text[item.start : item.end]
    return text[0] in "\"'" and bool(_BAR.search(text))


def _with_text(line: str, text: str) -> str:
    """A line with an alternative added. An unwritten one leaves no space at its end."""
    return line + text if text or not line.strip() else line.rstrip(" \t")
