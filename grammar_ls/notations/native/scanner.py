"""The tokens and comments of a line, which are the same in all three notations."""

import re
from functools import lru_cache

from grammar_ls.grammar.model import Problem, Symbol
from grammar_ls.notations.native.classes import CODE_POINT, class_end
from grammar_ls.notations.native.syntax import any_name
from grammar_ls.notations.spelling import BAR, NAME, USED_NAME, key_of
from grammar_ls.text.characters import SPACE, clean
from grammar_ls.text.edits import Span
from grammar_ls.text.lines import end_of_match

_QUOTED = (
    r"""(?:"\\"|'\\'|\"\"\"|''')(?=[\s|)\]};,]|\Z)"""
    r"""|"(?:[^"\\\r\n]|\\[^\r\n])*+"|'(?:[^'\\\r\n]|\\[^\r\n])*+'|"[^"\r\n]*+"|'[^'\r\n]*+'"""
    r"""|[“”„][^“”\r\n]*+[“”]|[‘’][^‘’\r\n]*+[‘’]"""
    r"""|(?<!\w)(?:``[^`'\s]++''|[`´][^`´\s]{1,80}+[`´]|`[^`´'\s]{1,80}+'(?!\w))|«[^«»\s]++»"""
)
_OPERATOR = (
    r"(?<= )[-+*/=<>!&^%~:]{2,}+(?!\S)|::=|-->|==>|\.\.\.?|[-=<]>|[-+*/:<>=!]=|&&|\|\||\+\+|--|\*\*|<<(?!\w)|>>|::"
)
_SPECIAL_SEQUENCE = r"\?(?=[^?\r\n]*[^\W\d])(?:(?! \| )[^?\r\n]){2,200}+\?(?=[ \t]*+(?:[;,|.)\]}\r\n]|\(\*|\Z))"
_CONSTRAINT = r"\[ ?(?i:wfc|vc):[^\]\r\n]*+\]"
"""W3C's notes on a rule, which are read as comments."""
_WORD, _LINE_END, _COMMENT, _OPEN_QUOTE, _SIGN = range(1, 6)

REST_OF_LINE = re.compile(r"[^\r\n]*")


@lru_cache(maxsize=8)
def _token_pattern(compound_names: tuple[str, ...]) -> re.Pattern[str]:
    return re.compile(
        rf"{SPACE}*+(?:({any_name(compound_names, USED_NAME)}|\|(?!\|)|{_QUOTED}|{CODE_POINT}\b)|([\r\n]|\Z)"
        rf"|(#|//|/\*|\(\*|{_CONSTRAINT})|([\"'“„‘])|(%empty\b|%prec\b|{_OPERATOR}|.))"
    )


class Scanner:
    """Collects what it reads, with offsets from `origin`. A token is a `Symbol`, even a bar or a bracket."""

    def __init__(self, text: str, origin: int, compound_names: tuple[str, ...] = ()) -> None:
        self.text = text
        self.pattern = _token_pattern(compound_names)
        self.origin = origin
        self.at = origin
        self.reach = origin
        self.tokens: list[Symbol] = []
        self.comments: list[Span] = []
        self.problems: list[Problem] = []

    def line_end(self, at: int) -> int:
        return end_of_match(REST_OF_LINE, self.text, at)

    def add(self, start: int, end: int, key: str | None = None) -> None:
        text = clean(self.text[start:end])
        self.tokens.append(Symbol(key_of(text) if key is None else key, text, start - self.origin, end - self.origin))
        self.at = end

    def skip_to_token(self) -> bool:
        """Pass over spacing, line ends and comments. False at the end of the text."""
        while True:
            match = self.pattern.match(self.text, self.at)
            assert match and match.lastindex
            kind, self.at = match.lastindex, match.start(match.lastindex)
            if kind == _LINE_END and match[kind]:
                self.at += 1
            elif kind == _WORD and match[kind][0] == "#" and self._is_between_rules():
                self._comment("#", first_on_line=True)
            elif kind != _COMMENT or not self._comment(match[kind], first_on_line=True):
                return kind != _LINE_END

    def _is_between_rules(self) -> bool:
        """Whether no symbol is awaited here, so that `#x1 and x2` is a comment and no code point."""
        if self.at == self.origin:
            return True
        return self.text[self.at - 1] in "\r\n" and bool(self.tokens) and self.tokens[-1].key != BAR

    def scan(self, stop_after: str = "") -> bool:
        """Read to the end of the line. True if it stopped sooner, after one of the given signs."""
        text, origin, append = self.text, self.origin, self.tokens.append
        while True:
            for match in self.pattern.finditer(text, self.at):
                kind = match.lastindex or _LINE_END
                start, end = match.span(kind)
                if kind != _WORD:
                    break
                word = text[start:end]
                if not word.isascii():
                    word = clean(word)
                key = key_of(word)  # It is cached, so the mentions of a name share one string.
                # This is faster than the constructor of `Symbol`, which is written in Python.
                append(tuple.__new__(Symbol, (key, key if key == word else word, start - origin, end - origin)))
            self.at = start
            if kind == _LINE_END:
                return False
            if kind == _OPEN_QUOTE:
                self._unclosed(
                    f"this quote is not closed: expected `{_closing(text[start])}` before the end of the line"
                )
            elif kind == _SIGN:
                end = self._bracketed_end(start) or end
                self.add(start, end)
                if end - start == 1 and text[start] in stop_after:
                    return True
            elif not self._comment(text[start:end], first_on_line=False):
                self.add(start, end if text[start] == "/" else start + 1)

    def _bracketed_end(self, start: int) -> int | None:
        """Where the class or special sequence ends that the sign at `start` opens, if it opens one."""
        if self.text[start] == "[":
            return class_end(self.text, start)
        if self.text[start] != "?":
            return None
        before = [BAR, BAR, *(token.text for token in self.tokens[-2:])]
        begins_item = before[-1] in (BAR, ",", "(", "[", "{") or (before[-1] == "*" and before[-2].isdigit())
        special = re.compile(_SPECIAL_SEQUENCE).match(self.text, start) if begins_item else None
        return special.end() if special else None

    def _comment(self, opener: str, first_on_line: bool) -> bool:
        """Read the comment that starts here, unless its opener is likelier a symbol."""
        text, start = self.text, self.at
        if opener in ("#", "//"):
            end = self.line_end(start)
            if not first_on_line and self._is_symbol(opener, text[start + len(opener) : end]):
                return False
        elif opener[0] == "[":
            end = start + len(opener)
        else:
            end = text.find("*/" if opener == "/*" else "*)", start + 2) + 2
            self.reach = max(self.reach, end if end > 1 else len(text))
            if opener == "(*" and not _is_remark(text[start + 2 : max(end - 2, start + 3)], end > 1, first_on_line):
                return False
            if end == 1:
                self._unclosed(f"this comment is not closed: expected `{'*/' if opener == '/*' else '*)'}`")
                return True
        self.comments.append(Span(start - self.origin, end - self.origin))
        self.at = end
        return True

    def _is_symbol(self, opener: str, rest: str) -> bool:
        after_bar = not self.tokens or self.tokens[-1].key == BAR
        if opener == "//":
            return after_bar and rest.lstrip().startswith(BAR)
        glued = rest[:1].isalnum() or (
            not after_bar and self.tokens[-1].end + self.origin == self.at and rest[:1] != " "
        )
        return glued or rest.strip() in ("", ";", ".") or rest.lstrip().startswith(BAR)

    def _unclosed(self, message: str) -> None:
        end = self.line_end(self.at)
        self.problems.append(Problem(message, self.at - self.origin, end - self.origin))
        # The names in the lost text still count as used, so that their rules are not called unreachable.
        for name in re.compile(NAME).finditer(self.text, self.at, end):
            self.add(*name.span())
        self.at = end


def _is_remark(body: str, closed: bool, first_on_line: bool) -> bool:
    """Tell `(* a remark *)` from the terminals in `(*p)` and `(* | +)`."""
    if body.lstrip().startswith((")", BAR)):
        return closed and bool(re.fullmatch(r" \| [^()\r\n]*\w \w[^()\r\n]* ", body))
    if not closed or "\n" in body or "\r" in body:
        return first_on_line or (closed and (body[0].isspace() or body[0] == "*") and "(*" not in body)
    return first_on_line or (BAR not in body and ")" not in body) or body[0].isspace() == body[-1].isspace() is True


def _closing(quote: str) -> str:
    return {"“": "”", "„": "“", "‘": "’"}.get(quote, quote)
