"""Lark: one definition a line, going on only where the next line begins with `|`. Names in capitals are terminals."""

import re
from dataclasses import replace

from grammar_ls.grammar.declarations import Terminal, Use
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Alternative, Item, Symbol, literal_value, mentions
from grammar_ls.notations.lark.notation import LARK
from grammar_ls.notations.tools.counts import counted
from grammar_ls.notations.tools.patterns import pattern_symbol
from grammar_ls.notations.tools.reader import Reader, Sequence
from grammar_ls.notations.tools.scanning import BLANK, NAME, Token, Unreadable, unquote

_JOINED = re.compile(r"\\[ ]*(?:\r\n?|\n)")
_MODIFIER = re.compile(r"![?]?|[?]!?")
_PRIORITY = re.compile(r"\.[ \t]*[+-]?[0-9]+")
_NUMBER = re.compile(r"[0-9]{1,9}")
_STRING = re.compile(r'"(?:[^"\\\r\n]|\\.)*+"i?')
_REGEX = re.compile(r"/(?:[^/\\\r\n]|\\.)++/[imslux]*")
_HEAD = re.compile(r"%\w|[?!]{0,2}\w+(?:\{[^{}\r\n]*\})?(?:\.[+-]?\d+)?[ \t]*:")
_DIRECTIVES = "`%import`, `%ignore`, `%declare`, `%extend` or `%override`"


class LarkReader(Reader):
    notation = LARK
    terminator = ""
    comment = re.compile(r"(?://|#)[^\r\n]*")
    spacing = re.compile(rf"(?:\s|{BLANK}|{_JOINED.pattern})*+")

    def statement(self) -> None:
        if self.take("%import"):
            self._import()
        elif self.take("%declare"):
            self.declare(Terminal, self._name("a terminal's name"))
            while not self._line_over():
                self.declare(Terminal, self._name("a terminal's name"))
        elif keyword := self.take("%ignore"):
            self._mention(self.alternatives(keyword.start))
        else:
            self._definition()
        if not self._line_over():
            raise self.expected("a symbol, `|` or the end of the line")

    def _definition(self) -> None:
        head = Sequence(extras=self.extras)
        head.extra("directive", self.take("%extend") or self.take("%override"))
        head.extra("tree operator", self.take(_MODIFIER))
        name = self.symbol(self.expect(NAME, f"a rule, {_DIRECTIVES}"))
        if name.key.lstrip("_")[:1].isupper():
            self._terminal(name)
            return
        self.name = name
        if self._take_here("{"):
            for parameter in self._list("}"):
                self.declare(Terminal, parameter)
            head.extra("parameter", Token("", name.end, self.end))
        head.extra("priority", self._take_here(_PRIORITY))
        self.body = self.alternatives(self._expect_here(":", "`:`").start)

    def _terminal(self, name: Symbol) -> None:
        self.declare(Terminal, name)
        self._take_here(_PRIORITY)
        body = self.alternatives(self._expect_here(":", "`:`").start)
        only = body[0].items[0] if len(body) == len(body[0].items) == 1 else None
        self.declarations.clear()
        if isinstance(only, Symbol) and literal_value(only.key) is not None:
            self.declare(Terminal, name, literal=only.key)
        else:
            self.declare(
                Terminal, name, pattern=only.key[1:-1] if isinstance(only, Symbol) and only.key[0] == "/" else ""
            )
            self._mention(body)

    def _import(self) -> None:
        """Other files are `.lark` files, which are not followed: what they give stands as a terminal."""
        self._take_here(".")
        names = [self._name("a module's name")]
        while self._take_here("."):
            names = [self._name("a name")]
        if self._take_here("("):
            names = self._list(")")
        elif self._take_here("->"):
            names = [self._name("the new name")]
        for name in names:
            self.declare(Terminal, name)

    def _list(self, closing: str) -> list[Symbol]:
        names = [self._name("a name")]
        while self._take_here(","):
            names.append(self._name("a name"))
        self._expect_here(closing, f"`,` or `{closing}`")
        return names

    def _mention(self, alternatives: tuple[Alternative, ...]) -> None:
        for symbol in mentions(alternatives):
            if NAME.fullmatch(symbol.text):
                self.declare(Use, symbol)

    def at_statement(self) -> bool:
        return bool(self.peek(_HEAD))

    def element(self, sequence: Sequence) -> bool:
        item: Item
        if self._line_over():
            return False
        if arrow := self.take("->"):
            self._name("a name for this alternative")
            sequence.extra("label", arrow._replace(end=self.end))
            return False
        if symbol := self._symbol():
            item = symbol
            if brace := self._take_here("{"):
                message = "templates are not expanded, so this rule is not analysed"
                raise Unreadable(message, symbol.start, brace.end, "unsupported-file")
        elif token := self.take("("):
            item = self.group(token, ")")
        elif token := self.take("["):
            item = self.group(token, "]", "?")
        else:
            return False
        sequence.items.append(item if self._line_over() else self._repeats(sequence, item))
        return True

    def _repeats(self, sequence: Sequence, item: Item) -> Item:
        if not self.take("~"):
            return self.postfix(item)
        least = int(self._expect_here(_NUMBER, "a number").text)
        most = int(self._expect_here(_NUMBER, "a number").text) if self._take_here("..") else least
        return counted(self, sequence, item, least, most)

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
        value = re.escape(unquote(token.text.removesuffix("i")))
        if self._take_here(".."):
            last = self._expect_here(_STRING, "the last character of the range")
            whole = Token(self.slice(token.start, last.end), token.start, last.end)
            return pattern_symbol(self, whole, f"[{value}-{re.escape(unquote(last.text.removesuffix('i')))}]")
        return pattern_symbol(self, token, f"(?i:{value})") if token.text.endswith("i") else self.literal(token)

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

    def skip(self) -> Symbol | None:
        if self.take("->"):
            self._take_here(NAME)
            return None
        return self._symbol() or super().skip()

    def finish(self, grammar: Grammar) -> Grammar:
        return replace(grammar, default_start=("start",))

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


read = LarkReader.read
