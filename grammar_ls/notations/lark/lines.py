"""The tokens of a Lark file: names, strings and patterns, on lines whose end ends a definition."""

import re

from grammar_ls.grammar.model import Symbol, literal_key
from grammar_ls.notations.pieces import Unreadable
from grammar_ls.notations.tools.patterns import pattern_symbol
from grammar_ls.notations.tools.reader import Reader
from grammar_ls.notations.tools.scanning import BLANK, NAME, Token, unquote

_JOINED = re.compile(r"\\[ ]*(?:\r\n?|\n)")
_STRING = re.compile(r'"(?:[^"\\\r\n]|\\.)*+"i?')
_ESCAPE = re.compile(r'\\(?:[\\"nftr]|x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U(00(?:0[1-9a-fA-F]|10)[0-9a-fA-F]{4}))')
_REGEX = re.compile(r"/(?:[^/\\\r\n]|\\.)++/[imslux]*")


class LineReader(Reader):
    comment = re.compile(r"(?://|#)[^\r\n]*")
    spacing = re.compile(rf"(?:\s|{BLANK}|{_JOINED.pattern})*+")

    def _symbol(self) -> Symbol | None:
        if token := self.take(NAME):
            return self.symbol(token)
        if token := self.take(_STRING) or self.string('"'):
            return self._string(token)
        if token := self.take(_REGEX) or self._long_regex():
            pattern, _, flags = token.text[1:].rpartition("/")
            flags = flags.replace("l", "")
            return pattern_symbol(self, token, f"(?{flags}:{pattern})" if flags else pattern)
        return None

    def _string(self, token: Token) -> Symbol:
        value = _unescaped(token)
        if self._take_here(".."):
            last = self._expect_here(_STRING, "the last character of the range")
            whole = Token(self.slice(token.start, last.end), token.start, last.end)
            if len(value) != 1 or len(_unescaped(last)) != 1:
                raise Unreadable("a range goes from one character to another", whole.start, whole.end)
            return pattern_symbol(self, whole, f"[{re.escape(value)}-{re.escape(_unescaped(last))}]")
        if not value:
            raise Unreadable(
                "a string cannot be empty\nhelp: leave the alternative empty instead", token.start, token.end
            )
        if token.text.endswith("i"):
            return pattern_symbol(self, token, f"(?i:{re.escape(value)})")
        return Symbol(literal_key(value), *token)

    def _long_regex(self) -> Token | None:
        """Only a pattern with the flag `x` may span lines."""
        opening = self.take("/")
        if not opening:
            return None
        self.until(r"(?<!\\)/")
        if not self.take(re.compile(r"/[imslu]*x[imslu]*\b")):
            self.end = opening.start
            raise Unreadable("expected `/` to close this pattern on its line", opening.start, opening.end)
        return Token(self.slice(opening.start, self.end), opening.start, self.end)

    def _line_over(self) -> bool:
        gap = _JOINED.sub("", self.slice(self.end, self.start))
        return self.at_end or "\n" in gap or "\r" in gap

    def _take_here(self, what: str | re.Pattern[str]) -> Token | None:
        return None if self._line_over() else self.take(what)

    def _expect_here(self, what: str | re.Pattern[str], description: str) -> Token:
        if self._line_over():
            raise self.missing(f"expected {description}, found the end of the line")
        return self.expect(what, description)

    def _name(self, description: str) -> Symbol:
        return self.symbol(self._expect_here(NAME, description))


def _unescaped(string: Token) -> str:
    """An escape that Lark does not know keeps its backslash."""
    inside = string.text.removesuffix("i")[1:-1]
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)) if found[1] else unquote(f'"{found[0]}"'), inside)
