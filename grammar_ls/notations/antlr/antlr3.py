"""ANTLR 3: `grammar T;`, with tree rewrites and templates."""

import re
from typing import ClassVar

from grammar_ls.grammar.declarations import GrammarName, Import, Option, TokenImport, Use
from grammar_ls.grammar.notation import Notation
from grammar_ls.notations.antlr.declarations import LexerRule
from grammar_ls.notations.antlr.elements import Section
from grammar_ls.notations.antlr.notation import ANTLR3
from grammar_ls.notations.antlr.reader import AntlrReader
from grammar_ls.notations.pieces import Unreadable
from grammar_ls.notations.tools.reader import Sequence
from grammar_ls.notations.tools.scanning import NAME, QUOTED, Token

_KIND = re.compile(r"(?:lexer|parser|tree)\b")
_RULE_HEAD = re.compile(r"(?!grammar\b)\w++[ \t]*+:")
_LABEL_SIGN = re.compile(r"\+=|=(?!>)")
_REWRITE_SIGN = re.compile(r"\$\w+|\.\.\.|[\^?*+,=]")


class Antlr3Reader(AntlrReader):
    notation: ClassVar[Notation] = ANTLR3
    tree_opening = "^("

    def directive(self) -> bool:
        if self.peek(_RULE_HEAD):
            return False
        if self._at_header():
            self._header()
        elif self.at_block("options"):
            for entry in self.options():
                vocabulary = TokenImport(entry.start, entry.end, entry.value)
                self.declarations.append(vocabulary if entry.name == "tokenVocab" else entry)
        elif self.at_block("tokens"):
            self.tokens()
        elif self.at_keyword("import"):
            self._imports()
        elif self.at_keyword("scope"):
            self.take("scope")
            self.take(NAME)
            self.named_actions()
            self.require(self.code(), "`{`")
        else:
            return self.named_action() or bool(not self.state and self.code())
        return True

    def at_directive(self) -> bool:
        return self._at_header() or self.at_block("tokens") or self.at_keyword("import")

    def at_keyword(self, word: str) -> bool:
        """`word` and a name are next."""
        if self.peek(word):
            with self.looking_ahead():
                return bool(self.take(word) and (name := self.take(NAME)) and name.text not in ("returns", "options"))
        return False

    def _at_header(self) -> bool:
        with self.looking_ahead():
            self.take(_KIND)
            return bool(self.take("grammar"))
        return False

    def _header(self) -> None:
        kind = self.take(_KIND)
        keyword = self.expect("grammar")
        self.state = Section(kind.text if kind else "")
        self.declarations.append(Option(keyword.start, keyword.end, "class", self.section.kind))
        name = self.expect(NAME, "the name of the grammar")
        self.state = self.section._replace(name=name.text)
        self.declarations.append(GrammarName(name.start, name.end, name.text))
        self.expect(";")

    def _imports(self) -> None:
        self.expect("import")
        while True:
            name = self.expect(NAME, "the name of a grammar")
            name = self.expect(NAME, "the name of a grammar") if self.take("=") else name
            self.declarations.append(Import(name.start, name.end, name.text))
            if not self.take(","):
                break
        self.expect(";")

    def named_action(self) -> bool:
        if not self.take("@"):
            return False
        self.expect(NAME, "the name of an action")
        if self.take(":"):
            self.expect(":")
            self.expect(NAME, "the name of an action")
        self.require(self.code(), "`{`")
        return True

    def named_actions(self) -> None:
        while self.named_action():
            pass

    def token_entry(self) -> None:
        self.token_name()
        self.expect(";")

    def argument(self) -> Token | None:
        """An inner `]` is escaped, as in `[int[\\] n]`."""
        return self.code("[", "]", rf"{QUOTED}|\[[^\[\]\r\n]*\\\]")

    def rule_clause(self) -> bool:
        if not self.take("scope"):
            return self.named_action()
        self.named_actions()
        if not self.code():
            self.names()
            self.expect(";")
        return True

    def statement(self) -> None:
        super().statement()
        token = next((entry.symbol for entry in self.declarations if isinstance(entry, LexerRule)), None)
        if self.name and self.section.kind == "lexer":
            advice = "help: the name of a lexer rule begins with a capital"
            self.refuse(self.name, f"the parser rule `{self.name.text}` cannot stand in a lexer grammar\n{advice}")
        elif token and self.section.kind in ("parser", "tree"):
            advice = "help: the name of a parser rule begins with a small letter"
            self.refuse(token, f"the lexer rule `{token.text}` cannot stand in a {self.section.kind} grammar\n{advice}")
        for use in [entry.symbol for entry in self.declarations if isinstance(entry, Use)] if token else ():
            if use.text[0].islower():
                advice = "help: make it a fragment, with a name that begins with a capital"
                self.refuse(use, f"a lexer rule cannot use the parser rule `{use.text}`\n{advice}")

    def label(self) -> bool:
        return bool(self.take(_LABEL_SIGN))

    def alternative_extra(self, sequence: Sequence) -> bool:
        arrow = self.take("->")
        if not arrow:
            return False
        open_at = []
        while True:
            if token := self.take("("):
                open_at.append(token)
            elif open_at and self.take(")"):
                open_at.pop()
            elif not self._rewrite_part():
                break
        if open_at:
            raise Unreadable("expected `)` to close this `(`", open_at[-1].start, open_at[-1].end)
        return sequence.extra("rewrite", arrow._replace(end=self.end))

    def _rewrite_part(self) -> bool:
        if self.peek(NAME):
            if self.at_next_statement():
                return False
            name = self.expect(NAME)
            if not self._names_a_template():
                self.use(self.symbol(name))
            return True
        return bool(
            self.take(_REWRITE_SIGN)
            or self.string()
            or self.code()
            or self.argument()
            or self.code("<<", ">>", "(?!)")
            or self.element_options()
        )

    def _names_a_template(self) -> bool:
        """The last name is `t` or `a` in `t(a={...})`."""
        with self.looking_ahead():
            return bool(self.take("=") or (self.take("(") and (self.take(")") or (self.take(NAME) and self.take("=")))))
        return False


read = Antlr3Reader.read
