"""LLgen, the parser generator of the Amsterdam Compiler Kit: rules with C code, in which `[ ]` only groups."""

import re

from grammar_ls.grammar.declarations import Declaration, Start, Terminal, Use
from grammar_ls.grammar.model import Group, Item, Symbol
from grammar_ls.notations.llgen.notation import LLGEN
from grammar_ls.notations.tools.reader import Reader, Sequence
from grammar_ls.notations.tools.scanning import NAME, Token

_DECLARATION = re.compile(r"%(?:token|start|first|lexical|prefix|onerror)\b", re.IGNORECASE)
_RESOLVER = re.compile(r"%(?:if|while|prefer|avoid)\b", re.IGNORECASE)
_RECOVERY = re.compile(r"%(?:default|persistent|erroneous|substart)\b", re.IGNORECASE)
_ILLEGAL = re.compile(r"%illegal\b", re.IGNORECASE)
_NUMBER = re.compile(r"[0-9]{1,9}")


class LLgenReader(Reader):
    notation = LLGEN
    # A grammar that went through the C preprocessor holds line numbers.
    comment = re.compile(r"//[^\r\n]*|/\*|#[ \t]*(?:line[ \t]+)?[0-9][^\r\n]*")

    def statement(self) -> None:
        if keyword := self.take(_DECLARATION):
            self._declaration(keyword.text.lower())
        elif not self.code():
            self.name = self.symbol(self.expect(NAME, "a rule, a declaration such as `%token`, or C code in `{ }`"))
            head = Sequence(extras=self.extras)
            head.extra("parameter", self.code("(", ")"))
            head.extra("local variable", self.code())
            self.body = self.alternatives(self.expect(":").start)
            self.end_rule()

    def _declaration(self, keyword: str) -> None:
        if keyword == "%token":
            self._names(Terminal)
            return
        self.expect(NAME, "a name for the C code")
        if keyword in ("%start", "%first"):
            self.expect(",")
            self.declare(Start if keyword == "%start" else Use, self.symbol(self.expect(NAME, "a rule's name")))
        self._end_declaration()

    def _names(self, kind: type[Declaration]) -> None:
        self.declare(kind, self.symbol(self.expect(NAME, "a name")))
        while self.take(","):
            self.declare(kind, self.symbol(self.expect(NAME, "a name")))
        self._end_declaration()

    def _end_declaration(self) -> None:
        if not self.take(";"):
            raise self.missing("expected `;` to end this declaration")

    def at_statement(self) -> bool:
        if self.take(_DECLARATION):
            return True
        if not self.take(NAME):
            return False
        self.code("(", ")")
        self.code()
        return bool(self.take(":"))

    def element(self, sequence: Sequence) -> bool:
        item: Item
        if self.sees_statement():
            return False
        if token := self.take(NAME):
            item = self.symbol(token)
            sequence.extra("argument", self.code("(", ")"))
        elif token := self.string("'"):
            item = self.literal(token)
        elif token := self.take(_ILLEGAL):
            # LLgen puts a token here that no input holds, so only its error recovery takes the alternative.
            item = Symbol("%illegal", *token)
            self.declare(Terminal, item)
        elif token := self.take("["):
            item = self._term(token)
        else:
            return self._keyword(sequence) or sequence.extra("action", self.code())
        sequence.items.append(self._repeats(sequence, item))
        return True

    def _term(self, opening: Token) -> Group:
        keyword = self.peek(_RESOLVER)
        return self.group(opening, "]")._replace(resolved=bool(keyword and keyword.text.lower() == "%while"))

    def _keyword(self, sequence: Sequence) -> bool:
        token = self.take(_RESOLVER) or self.take(_RECOVERY)
        if not token:
            return False
        keyword = token.text.lower()
        if keyword in ("%if", "%while") and not self.code("(", ")"):
            raise self.expected("a condition in `( )`")
        if keyword == "%substart":
            self._names(Use)
        sequence.resolved |= keyword in ("%if", "%prefer", "%avoid")
        kind = "conflict resolver" if _RESOLVER.match(keyword) else "error-recovery keyword"
        return sequence.extra(kind, token._replace(end=self.end))

    def _repeats(self, sequence: Sequence, item: Item) -> Item:
        sign = self.take(self.postfix_operator)
        if sign and sign.text == "?":
            return self.repeated(item, "?")
        if number := self.take(_NUMBER):
            most = int(number.text)
            return self._counted(sequence, item, int(sign.text == "+") if sign else most, most)
        return self.repeated(item, "*" if sign.text == "*" else "+") if sign else item

    def _counted(self, sequence: Sequence, item: Item, least: int, most: int) -> Item:
        """`item` under the count that was just taken, as the nearest option or loop. That has the same sets."""
        sequence.extra("repeat count", Token("", item.end, self.end))
        if most <= 1:
            return item if least else self.repeated(item, "?")
        loop = self.repeated(item, "+" if least else "*")
        # A parser that counts to a fixed number has nothing to choose.
        return loop._replace(resolved=True) if least == most else loop

    def skip(self) -> Symbol | None:
        if self.take(re.compile(r"%\w+")) or self.code("(", ")"):
            return None
        return super().skip()


read = LLgenReader.read
