"""yacc and its kin (Bison, Jison, Syntax): declarations, `%%`, rules, and perhaps `%%` and code."""

import re
from dataclasses import replace
from typing import NamedTuple

from grammar_ls.grammar.declarations import Option, Start, Terminal, Use
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Item, Rule, Symbol, literal_key
from grammar_ls.notations.tools.reader import Reader, Sequence
from grammar_ls.notations.tools.scanning import Token, Unreadable
from grammar_ls.notations.yacc.notation import YACC

_NAME = re.compile(r"[^\W\d](?:[\w\u0300-\u036f]|[.-](?=\w))*+(?:'++(?![^\s']{1,2}'))?")
_ARROW = re.compile(r"::=|:|->|→")
_DIRECTIVE = re.compile(r"%[a-zA-Z][\w-]*")
_REFERENCE = re.compile(r"\[[ \t]*[\w.-]+[ \t]*\]")
_TAG = re.compile(r"<(?:[^<>\r\n]|<(?:[^<>\r\n]|<[^<>\r\n]*+>)*+>)++>")
_NUMBER = re.compile(r"[0-9]\w*")
_TRANSLATED = re.compile(r"_\((?=\")")
# Jison and Syntax take punctuation without quotes, and a quote or backslash without an escape.
_SIGN = re.compile(r"(?!->|/[*/])[-+*/!#$&,.<=>?@\\^`~]+|[()\[\]]|%(?![\w%{?])")
_UNESCAPED = re.compile(r"'''|'\\'(?=\s|\Z)")
_EMPTY = re.compile(r"%empty\b|[εϵ](?!\w)")
_SAYS_LL1 = re.compile(r"\W*LL ?\(?1\)?(?: grammar)?\W*", re.IGNORECASE)
_LISTS = {"%token": Terminal, "%start": Start, "%type": Use, "%nterm": Use} | dict.fromkeys(
    ("%left", "%right", "%nonassoc", "%precedence"), Terminal
)
_IN_RULE = ("%prec", "%dprec", "%merge", "%expect", "%expect-rr")


class _Section(NamedTuple):
    rules: bool = False
    ebnf: bool = False
    """Jison's `%ebnf` makes operators of `( ) * + ?`."""


class YaccReader(Reader):
    notation = YACC
    _arrow = ""

    def statement(self) -> None:
        self.state = self.state or _Section()
        if self.take("%%"):
            self._divider()
        elif opening := self.take("%{"):
            self._raw(opening, "%}")
        elif opening := self.take("%lex"):
            self._raw(opening, "/lex")
        elif directive := self.take(_DIRECTIVE):
            self._directive(directive)
        elif self.state.rules or self.sees_statement():
            self._rule()
        elif not self.take(";"):
            raise self.expected("a declaration such as `%token`, or `%%`")

    def _divider(self) -> None:
        if self.state.rules:
            self.until(r"\Z")
            return
        self.state = self.state._replace(rules=True)
        self.finish_line()
        for start, stop in self.comments.values():
            if _SAYS_LL1.fullmatch(self.slice(start, stop)):
                self.declarations.append(Option(start, stop, "parser", "ll1"))

    def _raw(self, opening: Token, closing: str) -> None:
        end = self._find(re.escape(closing), self.base + opening.end)
        if end is None:
            raise Unreadable(f"expected `{closing}` to close this `{opening.text}`", opening.start, opening.end)
        self.end = opening.start
        self._take_to(end)

    def _directive(self, directive: Token) -> None:
        if directive.text in _LISTS:
            self._symbols(directive.text)
        else:
            while not self.at_end and (self.code() or (not self.first_on_line and self._argument(directive.text))):
                pass
            words = self.slice(directive.start, self.end).lower()
            if re.fullmatch(r"%parser-type\W+ll\(?1?\W*", words):
                self.declarations.append(Option(directive.start, self.end, "parser", "ll1"))
            self.state = self.state._replace(ebnf=self.state.ebnf or words == "%ebnf")
        self.take(";")

    def _argument(self, directive: str) -> Token | None:
        if token := self.take(_NAME):
            if directive in ("%destructor", "%printer"):
                self.declare(Use, self.symbol(token))
            return token
        return self.string() or self.take(_TAG) or self.take(re.compile(r"[^\s%;]"))

    def _symbols(self, directive: str) -> None:
        name = None
        while not (self.first_on_line and self.sees_statement()):
            if self.take(_TAG) or self.take(_NUMBER) or self.take(","):
                continue
            translated = self.take(_TRANSLATED)
            symbol = self._symbol()
            if not symbol:
                break
            if symbol.key[0] != '"':
                name = symbol
                self.declare(_LISTS[directive], symbol)
            elif name and directive == "%token" and symbol.text[0] == '"':
                self.declarations.pop()
                self.declare(Terminal, name, literal=symbol.key)
                name = None
            if translated:
                self.expect(")")

    def _rule(self) -> None:
        self.name = self.symbol(self.expect(_NAME, "a rule"))
        Sequence(extras=self.extras).extra("label", self.take(_REFERENCE))
        arrow = self.expect(_ARROW, "`:`")
        self._arrow, divided, self.state = arrow.text, self.state.rules, self.state._replace(rules=True)
        if not divided:
            raise Unreadable("expected a line `%%` above the first rule", self.name.start, self.name.end)
        self.body = self.alternatives(arrow.start)
        # The `;` is optional, may be doubled, and may stand before a further `|`.
        while self.take(";"):
            if bar := self.take("|"):
                self.body += self.alternatives(bar.start)
        if self.slice(self.end - 1, self.end) != ";" and not (self.at_end or self.sees_statement()):
            raise self.expected("a symbol, `|` or `;`")

    def at_statement(self) -> bool:
        if directive := self.take(_DIRECTIVE):
            return directive.text not in (*_IN_RULE, "%empty")
        if self.take("%%"):
            return True
        margin, first = self.at_margin, self.first_on_line
        if not self.take(_NAME):
            return False
        self.take(_REFERENCE)
        arrow = self.take(_ARROW)
        # After a symbol, Jison's `->` begins an action.
        return bool(arrow and (arrow.text != "->" or margin or (first and self._arrow == "->")))

    def begin(self, offset: int) -> None:
        super().begin(offset)
        self._arrow = ""

    def element(self, sequence: Sequence) -> bool:
        item: Item
        if self.sees_statement() or (self.state.ebnf and self.peek(")")):
            return False
        if self.take(_EMPTY) or self._extra(sequence):
            return True
        if self.state.ebnf and (token := self.take("(")):
            item = self.group(token, ")")
        elif symbol := self._symbol():
            item = symbol
            if symbol.key == "error":
                self.declare(Terminal, symbol)
        else:
            return False
        if self.state.ebnf or self._glued_operator(item):
            item = self.postfix(item)
        sequence.items.append(item)
        sequence.extra("label", self.take(_REFERENCE) if self.start == self.end else None)
        return True

    def _glued_operator(self, item: Item) -> bool:
        """`x* y` holds a loop, but `E+T` and `E + T` hold a terminal."""
        if self.start > self.end or not self.peek(re.compile(r"[?*+](?=[\s;|]|\Z)")):
            return False
        if self.slice(item.start, item.end) == ")":
            raise Unreadable("expected `%ebnf` among the declarations, to make `( )` a group", item.start, item.end + 1)
        return True

    def _extra(self, sequence: Sequence) -> bool:
        start, kind = self.start, "action"
        if directive := self.take(_DIRECTIVE):
            if not (self.take(_NUMBER) or self.take(_TAG)):
                symbol = self._symbol()
                if not symbol:
                    raise self.expected(f"a terminal after `{directive.text}`")
                self.declare(Use, symbol)
            kind = "precedence"
        elif self._arrow == ":" and self.take("->"):
            self.until(r"[\r\n]")
        elif opening := self.take("%{"):
            self._raw(opening, "%}")
        elif self.take(re.compile(rf"%\?|{_TAG.pattern}(?=[ \t]*\{{)")) or self.peek("{"):
            if not self.code():
                raise self.expected("`{`")
            self.take(_REFERENCE)
        else:
            return False
        return sequence.extra(kind, Token("", start, self.end))

    def _symbol(self) -> Symbol | None:
        if token := self.take(_NAME):
            return self.symbol(token)
        if token := self.take(_UNESCAPED):
            return Symbol(literal_key(token.text[1]), *token)
        if token := self.take(_SIGN) or self.take(_NUMBER):
            return Symbol(literal_key(token.text), *token)
        token = self.string()
        return self.literal(token) if token else None

    def skip(self) -> Symbol | None:
        return None if self.take(_DIRECTIVE) or self.take(_ARROW) else self._symbol() or super().skip()

    def finish(self, grammar: Grammar) -> Grammar:
        first = next((block for block in grammar.blocks if isinstance(block, Rule)), None)
        if not first:
            return grammar
        arrow = _ARROW.match(first.text, max(first.alternatives[0].bar, 0))
        return replace(grammar, default_start=(first.name.key,), arrow=arrow[0] if arrow else ":")


read = YaccReader.read
