"""ANTLR 4: the header of ANTLR 3, with labelled alternatives, lexer commands, character sets and lazy loops."""

import re

from grammar_ls.grammar.model import Group, Item, Repeat, Symbol, TokenSet
from grammar_ls.notations.antlr.antlr3 import Antlr3Reader
from grammar_ls.notations.antlr.notation import ANTLR4
from grammar_ls.notations.tools.reader import Sequence
from grammar_ls.notations.tools.scanning import NAME, QUOTED, Token

_CHARACTER_SET = re.compile(r"\[(?:[^\]\\\r\n]|\\.)*+\]")
_WORD = re.compile(r"\w+")


class Antlr4Reader(Antlr3Reader):
    notation = ANTLR4
    tree_opening = ""

    def directive(self) -> bool:
        if self.at_keyword("mode"):
            self.take("mode")
            self.take(NAME)
            self.expect(";")
        elif self.at_block("channels"):
            self.take("channels")
            self.code()
        else:
            return super().directive()
        return True

    def at_directive(self) -> bool:
        return self.at_keyword("mode") or super().at_directive()

    def token_entry(self) -> None:
        self.token_name()
        if not self.peek("}") and not self.take(";"):
            self.expect(",", "`,` or `}`")

    def argument(self) -> Token | None:
        return None if self._in_lexer_body else self.code("[", "]", QUOTED)

    @property
    def _in_lexer_body(self) -> bool:
        return self.name is None and self.head_end > 0

    def skip(self) -> Symbol | None:
        return None if self.take(_CHARACTER_SET) else super().skip()

    def atom(self, sequence: Sequence) -> Item | None:
        if self._in_lexer_body and self.peek("["):
            token = self.expect(_CHARACTER_SET, "a character set that ends with `]` on its line")
            return TokenSet((), False, token.start, token.end)
        return super().atom(sequence)

    def repeated(self, item: Item, repeat: Repeat) -> Group:
        lazy = self.take("?")
        group = super().repeated(item, repeat)
        return group._replace(resolved=True) if lazy else group

    def alternative_extra(self, sequence: Sequence) -> bool:
        if sign := self.take("#"):
            self.expect(NAME, "the label of the alternative")
            return sequence.extra("label", sign._replace(end=self.end))
        if self._in_lexer_body and self.take("->"):
            self._command()
            while self.take(","):
                self._command()
            return True
        return sequence.extra("option", self.element_options())

    def _command(self) -> None:
        command = self.expect(NAME, "a lexer command")
        if self.take("("):
            value = self.expect(_WORD, "a name or a number")
            if command.text == "type":
                self.use(self.symbol(value))
            self.expect(")")


read = Antlr4Reader.read
