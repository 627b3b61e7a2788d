"""ANTLR 2: `class P extends Parser;`, with any number of classes in a file."""

import re

from grammar_ls.grammar.declarations import GrammarName, Import, Option, Terminal, TokenImport, Use
from grammar_ls.grammar.model import Alternative
from grammar_ls.notations.antlr.elements import Section
from grammar_ls.notations.antlr.notation import ANTLR2
from grammar_ls.notations.antlr.reader import AntlrReader
from grammar_ls.notations.tools.reader import Sequence
from grammar_ls.notations.tools.scanning import NAME, Token

_KINDS = {"Lexer": "lexer", "Parser": "parser", "TreeParser": "tree"}
_LABEL_SIGN = re.compile(r":|=(?!>)")
_LABEL = re.compile(r"\w+:[^\s]")
_GAP = re.compile(r"(?>\r\n?|\n)[ \t]*+[\r\n]")


class Antlr2Reader(AntlrReader):
    notation = ANTLR2
    quotes = "\"'"
    tree_opening = "#("

    def directive(self) -> bool:
        if self._at_class():
            self._class()
        elif self.at_block("options"):
            self._class_options()
        elif self.at_block("tokens"):
            self.tokens()
        elif self._at_header():
            self.take("header")
            self.string('"')
            self.code()
        else:
            return bool(self.code())
        return True

    def at_directive(self) -> bool:
        return self._at_class() or self.at_block("tokens")

    def _at_header(self) -> bool:
        """A rule may be called `header` too."""
        with self.looking_ahead():
            return bool(self.take("header") and (self.string('"') or (self.code() and not self.peek(":"))))
        return bool(self.peek("header"))

    def _at_class(self) -> bool:
        with self.looking_ahead():
            return bool((self.take("class") or self.take("lexclass")) and self.take(NAME) and not self.argument())
        return False

    def _class(self) -> None:
        base = Token("Lexer" if self.expect(NAME).text == "lexclass" else "Parser", 0, 0)
        name, above = self.expect(NAME), self.section
        self.declarations.append(GrammarName(name.start, name.end, name.text))
        if self.take("extends"):
            base = self.take(NAME) or base
        if base.text == above.name:
            self.state = above._replace(name=name.text)
        else:
            prefix = f"{name.text}." if above.has_rules else ""
            self.state = Section(_KINDS.get(base.text, ""), prefix, above.has_rules, name.text)
        if base.text not in _KINDS:
            self.declarations.append(Import(base.start, base.end, base.text))
        self.declarations.append(Option(name.start, name.end, "class", self.section.kind))
        self.code("(", ")")
        self.expect(";")

    def _class_options(self) -> None:
        for option in self.options():
            start, end, value = option.start, option.end, option.value
            if kind := {"importVocab": TokenImport, "exportVocab": GrammarName}.get(option.name):
                self.declarations.append(kind(start, end, value))
            elif option.name == "filter" and self.slice(start, end)[0].isupper():
                self.declarations.append(Use(start, end, self.symbol(Token(value, start, end))))
            else:
                self.declarations.append(option)

    def token_entry(self) -> None:
        if literal := self.string('"'):
            self.declare(Terminal, self.literal(literal))
        else:
            self.token_name()
        self.element_options()
        self.expect(";")

    def sole_literal(self, body: tuple[Alternative, ...]) -> None:
        """A string in a parser rule is a keyword of its own, whatever the lexer rules match."""

    def may_have_trees(self) -> bool:
        """The class may inherit from a tree parser, or share its file with one."""
        return True

    def rule_clause(self) -> bool:
        return bool(self.code())

    def label(self) -> bool:
        return bool(self.take(_LABEL_SIGN))

    def at_next_statement(self) -> bool:
        """`x : ID` may be a label. It is taken for the next rule only at the margin, after a symbol or a gap."""
        if not super().at_next_statement():
            return False
        with self.looking_ahead():
            if self.take(NAME) and not self.peek(":"):
                return True
        if not self.at_margin or self.peek(_LABEL):
            return False
        return self.slice(self.end - 1, self.end) not in ":|(" or bool(_GAP.search(self.slice(self.end, self.start)))

    def sees_statement(self) -> bool:
        return not (self.peek(_LABEL) and not self.at_margin and self.head_end) and super().sees_statement()

    def alternative_extra(self, sequence: Sequence) -> bool:
        if not sequence.items and not sequence.extras and sequence.extra("tree operator", self.take("!")):
            return True
        start = self.start
        return self.handlers() and sequence.extra("exception handler", Token("", start, self.end))

    def handlers(self) -> bool:
        before = self.end
        while self.take("exception"):
            self.argument()
            super().handlers()
        return self.end > before


read = Antlr2Reader.read
