"""A cursor over one piece of a file. It passes over spacing and comments, and knows how far it has looked."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import NamedTuple

from grammar_ls.notations.pieces import Unreadable
from grammar_ls.text.edits import Span
from grammar_ls.text.lines import end_of_match

BLANK = r"[^\S\r\n]|[\u200b-\u200d\u2060\ufeff\x1a]"
"""A pattern for one space of any width. Old DOS editors end a file with Ctrl-Z."""
NAME = re.compile(r"[^\W\d][\w\u0300-\u036f]*")
QUOTED = r"""(?:"(?:[^"\\\r\n]|\\.)*+"|'(?:[^'\\\r\n]|\\.)*+')"""
"""A pattern for a string on one line, with backslash escapes."""
C_CODE = rf"{QUOTED}|//[^\r\n]*|/\*"
"""The strings and comments of C, Java and their kin. `/*` and triple quotes run on to their closing sign."""

_CLOSING = {"/*": r"\*/", "(*": r"\*\)", '"""': r'(?<!\\)"""', "'''": r"(?<!\\)'''"}
_SPACE = re.compile(r"[\s\u200b-\u200d\u2060\ufeff\x1a]*")
_BLANKS = re.compile(f"(?:{BLANK})*")
_LINE_END = re.compile(r"\r\n?|\n|\Z")
_STRING = re.compile(QUOTED)
_LONG_LINE = 2_000
_ESCAPES = {"n": "\n", "r": "\r", "t": "\t", "b": "\b", "f": "\f", "a": "\a", "v": "\v"}


class Token(NamedTuple):
    text: str
    start: int
    end: int


class Cursor:
    """Every position that it gives or takes counts from the start of the current piece.

    A pattern must not look past the line on which its match ends, or, when it fails, on which it was tried.
    Whatever may span lines goes through `code` or `until`.
    """

    comment = re.compile(r"//[^\r\n]*|/\*")
    nested_comments = False
    spacing = _SPACE
    """Leave the line ends out of it for a notation in which they mean something."""

    def __init__(self, text: str) -> None:
        self.text = text
        # What is known to run to the end of the file, so that many open brackets do not cost a scan each.
        self._unclosed: set[tuple[int, str]] = set()
        self._absent_from: dict[str, int] = {}
        self.begin(0)

    def begin(self, offset: int) -> None:
        self.base = offset
        self.end = 0
        """Where the last token that was taken ends. Set it to go back."""
        self.comments: dict[int, Span] = {}
        self.code_spans: dict[int, Span] = {}
        self._furthest = offset
        self._skipped = -1, 0

    @property
    def start(self) -> int:
        """Where the next token starts."""
        if self._skipped[0] != self.end:
            at = self.base + self.end
            while True:
                at = end_of_match(self.spacing, self.text, at)
                after = self._pass_comment(at)
                if after == at:
                    break
                at = after
            self._saw(at)
            self._skipped = self.end, at - self.base
        return self._skipped[1]

    @property
    def at_end(self) -> bool:
        return self.base + self.start >= len(self.text)

    @property
    def first_on_line(self) -> bool:
        """The next token is the first of its line, or of the piece."""
        gap = self.slice(self.end, self.start)
        return not self.end or "\n" in gap or "\r" in gap or self.slice(self.end - 1, self.end) in "\r\n"

    @property
    def at_margin(self) -> bool:
        """The next token stands in the first column."""
        return not self.start or self.slice(self.start - 1, self.start) in "\r\n"

    @property
    def reach(self) -> int:
        """How far it has looked, at most."""
        found = _LINE_END.search(self.text, self._furthest, self._furthest + _LONG_LINE)
        return (found.end() if found and found[0] else len(self.text)) - self.base

    def slice(self, start: int, end: int) -> str:
        return self.text[self.base + start : self.base + end]

    def peek(self, what: str | re.Pattern[str]) -> Token | None:
        """The next token if it is this sign, this whole word or a match of this pattern."""
        start = self.start
        at = self.base + start
        if isinstance(what, str):
            if not self.text.startswith(what, at):
                return None
            after = self.text[at + len(what) : at + len(what) + 1]
            if what[-1].isalnum() and (after.isalnum() or after == "_"):
                return None
            return Token(what, start, start + len(what))
        found = what.match(self.text, at)
        if not found:
            return None
        self._saw(found.end())
        return Token(found[0], start, found.end() - self.base)

    def take(self, what: str | re.Pattern[str]) -> Token | None:
        token = self.peek(what)
        if token:
            self.end = token.end
        return token

    def expect(self, what: str | re.Pattern[str], description: str = "") -> Token:
        token = self.take(what)
        if not token:
            raise self.expected(description or f"`{what}`")
        return token

    def expected(self, description: str) -> Unreadable:
        """The error to raise when the next token is the wrong one."""
        if self.at_end:
            return self.missing(f"expected {description}, found the end of the file")
        found = self.peek(NAME) or self.peek(_STRING) or self.peek(re.compile(r"[\s\S]"))
        assert found
        shown = f"`{found.text[:30]}`" if found.text.isprintable() else f"U+{ord(found.text[0]):04X}"
        return Unreadable(f"expected {description}, found {shown}", found.start, found.end)

    def missing(self, message: str) -> Unreadable:
        """An error at the end of the last token."""
        return Unreadable(message, max(self.end - 1, 0), self.end)

    @contextmanager
    def looking_ahead(self) -> Iterator[None]:
        """Whatever is taken inside is given back. An `Unreadable` only ends the look."""
        end = self.end
        try:
            yield
        except Unreadable:
            pass
        finally:
            self.end = end

    def string(self, quotes: str = "\"'") -> Token | None:
        """Take a string that begins with one of `quotes`, if one is next."""
        quote = self.slice(self.start, self.start + 1)
        if not quote or quote not in quotes:
            return None
        token = self.take(_STRING)
        if not token:
            raise Unreadable(f"expected `{quote}` to close this string on its line", self.start, self.start + 1)
        return token

    def code(self, opening: str = "{", closing: str = "}", language: str = C_CODE) -> Token | None:
        """Take target-language code with its brackets, if it is next. Brackets in strings and comments do not count."""
        if not self.peek(opening):
            return None
        first = self.base + self.start
        open_at, at = [first], first + len(opening)
        signs = _code_signs(opening, closing, language)
        while (first, opening) not in self._unclosed and (found := signs.search(self.text, at)):
            at = found.end()
            if found[0] == closing:
                open_at.pop()
                if not open_at:
                    return self._take_to(at)
            elif found[0] == opening:
                open_at.append(found.start())
            elif found[0] in _CLOSING:
                at = self._find(_CLOSING[found[0]], at) or at
        self._unclosed.update((offset, opening) for offset in open_at)
        self._saw(len(self.text))
        raise Unreadable(f"expected `{closing}` to close this `{opening}`", self.start, self.start + len(opening))

    def until(self, pattern: str) -> Token:
        """Take raw text from the end of the last token up to a match of `pattern`, or to the end of the file."""
        start = self.end
        found = re.compile(pattern).search(self.text, self.base + start)
        self._saw(found.end() if found else len(self.text))
        self.end = (found.start() if found else len(self.text)) - self.base
        return self.as_code(Token(self.slice(start, self.end), start, self.end))

    def as_code(self, token: Token) -> Token:
        """Note that `token` is target-language text."""
        self.code_spans[token.start] = Span(token.start, token.end)
        return token

    def finish_line(self) -> bool:
        """Take the rest of the line if it holds only spaces and comments."""
        at = self.base + self.end
        if self.end and self.text[at - 1] in "\r\n":
            return True
        with self.looking_ahead():
            while (after := self._pass_comment(at := end_of_match(_BLANKS, self.text, at))) > at:
                at = after
        self._saw(at)
        found = _LINE_END.match(self.text, at)
        if found:
            self.end = found.end() - self.base
        return bool(found)

    def _pass_comment(self, at: int) -> int:
        found = self.comment.match(self.text, at)
        if not found:
            return at
        end = self._find(_CLOSING[found[0]], found.end()) if found[0] in _CLOSING else found.end()
        inner = found.end()
        while self.nested_comments and end and (inner := self.text.find(found[0], inner, end - 2) + 2) > 1:
            end = self._find(_CLOSING[found[0]], end) if found[0] in _CLOSING else end
        if end is None:
            closing = "*)" if found[0] == "(*" else "*/"
            raise Unreadable(f"expected `{closing}` to close this comment", at - self.base, found.end() - self.base)
        self.comments[at - self.base] = Span(at - self.base, end - self.base)
        return end

    def _find(self, closing: str, at: int) -> int | None:
        if at < self._absent_from.get(closing, len(self.text)):
            if found := re.compile(closing).search(self.text, at):
                return found.end()
            self._absent_from[closing] = at
        self._saw(len(self.text))
        return None

    def _take_to(self, offset: int) -> Token:
        start, self.end = self.start, offset - self.base
        self._saw(offset)
        return self.as_code(Token(self.slice(start, self.end), start, self.end))

    def _saw(self, offset: int) -> None:
        if offset > self._furthest:
            self._furthest = offset


def unquote(text: str) -> str:
    """What a string with C or Java escapes stands for."""
    inside = text[1:-1]
    return re.sub(r"\\(u[0-9a-fA-F]{4}|x[0-9a-fA-F]{2}|[0-7]{1,3}|.)", _unescape, inside) if "\\" in inside else inside


def _unescape(found: re.Match[str]) -> str:
    escape = found[1]
    if escape[0] in "01234567":
        return chr(int(escape, 8))
    if len(escape) == 1:
        return _ESCAPES.get(escape, escape)
    code = int(escape[1:], 16)
    # Half a surrogate pair could not be printed.
    return found[0] if 0xD800 <= code < 0xE000 else chr(code)


@cache
def _code_signs(opening: str, closing: str, language: str) -> re.Pattern[str]:
    return re.compile(rf"{language}|{re.escape(closing)}|{re.escape(opening)}|\\.")
