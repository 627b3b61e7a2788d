"""Yapps 2: `parser X:`, its tokens and its rules, between two optional stretches of Python."""

import re
from unicodedata import normalize

from grammar_ls.grammar.declarations import Option, Terminal
from grammar_ls.grammar.model import Item, Symbol
from grammar_ls.notations.pieces import Unreadable
from grammar_ls.notations.tools.patterns import pattern_symbol
from grammar_ls.notations.tools.reader import Reader, Sequence
from grammar_ls.notations.tools.scanning import NAME, QUOTED, Token
from grammar_ls.notations.yapps.lexer import Ignore
from grammar_ls.notations.yapps.notation import YAPPS
from grammar_ls.text.characters import SPACE

_IN_GRAMMAR = "grammar"
_HEADER = re.compile(rf"parser{SPACE}+\w+{SPACE}*:")
_DIVIDER = r"[\r\n]%%[ \t]*(?=[\r\n]|\Z)"
_STRING = re.compile(f"[rR]?{QUOTED}")
_STATEMENT = re.compile(rf"rule\b|(?:(?:token|parser){SPACE}+\w+|ignore|option){SPACE}*:|%%")
# Yapps ends both at the first closing sign, and keeps them to one line.
_CODE = {"{{": ("}}", re.compile(r"\{\{[^\r\n]*?\}\}+")), "<<": (">>", re.compile(r"<<[^\r\n]*?>>"))}
_ANY_CODE = re.compile(r"(?:\{\{|<<)[^\r\n]*?(?:\}\}+|>>|(?=[\r\n])|\Z)")
_ESCAPES = {"\\": "\\", "'": "'", '"': '"', "n": "\n", "r": "\r", "t": "\t"}


class YappsReader(Reader):
    notation = YAPPS
    terminator = ""
    comment = re.compile(r"#[^\r\n]*")

    def statement(self) -> None:
        if self.take("%%"):
            if self.state == _IN_GRAMMAR:
                self.until(r"\Z")
            self.state = _IN_GRAMMAR
        elif self.state is None and not (self.peek(_HEADER) or self.peek(_STATEMENT)):
            self._python_before()
        else:
            self.state = _IN_GRAMMAR
            self._definition()

    def _python_before(self) -> None:
        self.end = self.start
        before = self.end
        self.until(_DIVIDER)
        if self.at_end:
            # Without a divider the header is being typed, and the rules after it must stay rules.
            self.state, self.end = _IN_GRAMMAR, before
            raise self.expected("`parser NAME:`, or Python code that ends with a line `%%`")

    def _definition(self) -> None:
        if self.take("rule"):
            self._rule()
        elif self.take("token"):
            name = self.symbol(self.expect(NAME, "the token's name"))
            self.declare(Terminal, name)
            self.expect(":")
            pattern = _pattern(self.expect(_STRING, "a pattern in quotes"))
            self.declarations.pop()
            self.declare(Terminal, name, pattern=pattern)
        elif keyword := self.take("ignore") or self.take("option"):
            self.expect(":")
            value, code = _pattern(self.expect(_STRING, "a string")), self._python("{{")
            if keyword.text == "ignore":
                self.declarations.append(Ignore(keyword.start, self.end, value, bool(code)))
            else:
                self.declarations.append(Option(keyword.start, self.end, value, "true"))
        else:
            self.expect("parser", "`rule`, `token`, `ignore` or `option`")
            self.expect(NAME, "the parser's name")
            self.expect(":")

    def _rule(self) -> None:
        if self.first_on_line and self.at_statement():
            raise self.missing("expected the rule's name")
        self.name = self.symbol(self.expect(NAME, "the rule's name"))
        head = Sequence(extras=self.extras)
        head.extra("parameter", self._python("<<"))
        self.body = self.alternatives(self.expect(":").start)
        if not (self.at_end or self.at_statement()):
            raise self.expected("a symbol, `|` or the next `rule`")

    def at_statement(self) -> bool:
        return bool(self.peek(_STATEMENT))

    def element(self, sequence: Sequence) -> bool:
        item: Item
        if self.at_statement():
            return False
        if symbol := self._symbol():
            item = symbol
            sequence.extra("argument", self._python("<<"))
        elif token := self.take("("):
            item = self.group(token, ")")
        elif token := self.take("["):
            item = self.group(token, "]", "?")
        else:
            return sequence.extra("action", self._python("{{"))
        sequence.items.append(self.postfix(item))
        return True

    def skip(self) -> Symbol | None:
        if token := self.take(_ANY_CODE):
            self.as_code(token)
            return None
        return self._symbol() or super().skip()

    def _symbol(self) -> Symbol | None:
        if token := self.take(_STRING) or self.string():
            return pattern_symbol(self, token, _pattern(token))
        token = self.take(NAME)
        return self.symbol(token) if token else None

    def _python(self, opening: str) -> Token | None:
        closing, pattern = _CODE[opening]
        token = self.take(pattern)
        if not token and (sign := self.peek(opening)):
            raise Unreadable(f"expected `{closing}` to close this `{opening}` on its line", sign.start, sign.end)
        return token and self.as_code(token)


def _pattern(string: Token) -> str:
    """The value of a Python string, in which an unknown escape keeps its backslash."""
    text = normalize("NFC", string.text)
    if text[0] in "rR":
        return text[2:-1]
    return re.sub(r"\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[0]), text[1:-1])


read = YappsReader.read
