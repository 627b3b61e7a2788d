"""Offsets to lines and columns, and back."""

import re
from bisect import bisect_left, bisect_right
from typing import Literal

from grammar_ls.text.edits import Edit

Unit = Literal["utf-8", "utf-16", "utf-32"]
"""What a column counts. `utf-32` counts characters."""

# Only these end a line in LSP. `str.splitlines` also splits at form feed, U+2028 and others.
LINE_END = re.compile(r"\r\n?|\n")

LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
"""A line with its line end."""
_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2)}


def width(text: str, unit: Unit) -> int:
    """The length of `text` in code units."""
    if unit == "utf-32" or text.isascii():
        return len(text)
    codec, size = _CODECS[unit]
    return len(text.encode(codec, "surrogatepass")) // size


def newline_of(text: str) -> str:
    """The line end that new lines in `text` should get."""
    match = LINE_END.search(text)
    return match[0] if match else "\n"


def last_line(text: str) -> str:
    return text[max(text.rfind("\n"), text.rfind("\r")) + 1 :]


def end_of_match(pattern: re.Pattern[str], text: str, at: int) -> int:
    """Where a match at `at` ends, or `at` if there is none."""
    found = pattern.match(text, at)
    return found.end() if found else at


def has_lone_cr(text: str) -> bool:
    """Whether a carriage return stands anywhere but before a line feed."""
    return "\r" in text and text.count("\r") != text.count("\r\n")


class LineIndex:
    """A text and the offsets at which its lines start. Lines and columns count from 0."""

    def __init__(self, text: str, starts: list[int] | None = None) -> None:
        self.text = text
        self.starts = starts or [0, *(match.end() for match in LINE_END.finditer(text))]

    def edited(self, edit: Edit) -> "LineIndex":
        """The index of the text after `edit`, scanning only around the edit."""
        text = self.text[: edit.start] + edit.text + self.text[edit.end :]
        shift = len(text) - len(self.text)
        # An edit can join or part a CR and an LF at either edge, so whole lines are scanned.
        first = max(bisect_left(self.starts, edit.start) - 1, 0)
        last = bisect_right(self.starts, edit.end)
        stop = self.starts[last] + shift if last < len(self.starts) else len(text)
        scanned = [match.end() for match in LINE_END.finditer(text, self.starts[first], stop)]
        return LineIndex(text, self.starts[: first + 1] + scanned + [at + shift for at in self.starts[last + 1 :]])

    def line_of(self, offset: int) -> int:
        return bisect_right(self.starts, offset) - 1

    def line(self, number: int) -> str:
        """The text of a line, without its line end."""
        end = self.starts[number + 1] if number + 1 < len(self.starts) else len(self.text)
        return self.text[self.starts[number] : end].rstrip("\r\n")

    def end(self, number: int) -> int:
        """The offset at which a line's text ends, before its line end."""
        return self.starts[number] + len(self.line(number))

    def position(self, offset: int, unit: Unit = "utf-32") -> tuple[int, int]:
        """The line and column of `offset`."""
        line = self.line_of(offset)
        start = self.starts[line]
        return line, offset - start if unit == "utf-32" else width(self.text[start:offset], unit)

    def offset(self, line: int, column: int, unit: Unit = "utf-32") -> int:
        """The offset of a position. One past the end of its line, or of the text, means that end."""
        if line < 0:
            return 0
        if line >= len(self.starts):
            return len(self.text)
        text = self.line(line)[: max(column, 0)]
        if width(text, unit) <= column:
            return self.starts[line] + len(text)
        # A column inside a character means the start of that character.
        count = bisect_right(range(len(text) + 1), column, key=lambda length: width(text[:length], unit))
        return self.starts[line] + max(count - 1, 0)
