"""Coco/R: `COMPILER Name`, the sections that describe the scanner, and productions in Wirth's EBNF."""

import re
from dataclasses import replace
from typing import NamedTuple

from grammar_ls.grammar.characters import ANY_CHARACTER, Chars
from grammar_ls.grammar.declarations import Option, Terminal
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.lexer import Expression, Lookahead, Reference, Repetition, Text
from grammar_ls.grammar.lexer_rules import any_of, in_turn
from grammar_ls.grammar.model import END_OF_INPUT, Group, Item, Repeat, Symbol, TokenSet, literal_key, literal_value
from grammar_ls.notations.coco.declarations import (
    OTHER,
    Attributed,
    CharacterSet,
    Comment,
    EndName,
    GoalName,
    Ignored,
    SetName,
    SetParts,
    TokenBody,
    Weak,
    Wildcard,
)
from grammar_ls.notations.coco.notation import COCO
from grammar_ls.notations.coco.refusals import refusals
from grammar_ls.notations.coco.wildcards import with_wildcards
from grammar_ls.notations.pieces import Unreadable
from grammar_ls.notations.tools.reader import Reader, Sequence
from grammar_ls.notations.tools.scanning import NAME, QUOTED, Token, unquote

_SECTION = re.compile(r"(?:CHARACTERS|TOKENS|NAMES|PRAGMAS|PRODUCTIONS)\b")
_HEADING = re.compile(rf"{_SECTION.pattern}|(?:COMPILER|IGNORECASE|IGNORE|COMMENTS)\b")
_NAME = re.compile(rf"(?!(?:{'|'.join(sorted(COCO.keywords - {'EOF'}))})\b){NAME.pattern}")
_CODE_TOKEN = re.compile(rf"{QUOTED}|\w+|[\s\S]")
_OPENING = re.compile(r"\((?!\.)|[\[{]")
_RECOVERY = "error-recovery keyword"
_BRACKETS: dict[str, tuple[str, Repeat]] = {"(": (")", ""), "[": ("]", "?"), "{": ("}", "*")}


class _State(NamedTuple):
    section: str = ""
    ignore_case: bool = False


class CocoReader(Reader):
    notation = COCO
    terminator = "."
    # Older versions write comments as Pascal does. `(*p)` in C code is none.
    comment = re.compile(r"//[^\r\n]*|/\*|\(\*(?=[\s=-]|\*\*)")
    nested_comments = True

    def statement(self) -> None:
        self.state = self.state or _State()
        if heading := self.take(_HEADING):
            self._heading(heading)
        elif self.state.section in ("", "COMPILER", "NAMES"):
            self._target_code()
        elif self.state.section == "CHARACTERS":
            name = self.expect(_NAME, "the name of a set of characters, or a section such as `TOKENS`")
            self.expect("=")
            self.declarations.append(CharacterSet(name.start, name.end, name.text, self._set()))
            self._full_stop()
        elif self.state.section in ("TOKENS", "PRAGMAS"):
            self._token_declaration()
        elif self.take("END"):
            self.declare(EndName, self.symbol(self.expect(_NAME, "the grammar's name")))
            self._full_stop()
            self.state = self.state._replace(section="COMPILER")
        else:
            self._production()

    def _heading(self, heading: Token) -> None:
        if heading.text == "IGNORECASE" or (heading.text == "IGNORE" and self.take("CASE")):
            self.state = self.state._replace(ignore_case=True)
            self.declarations.append(Option(heading.start, self.end, "IGNORECASE", "true"))
        elif heading.text == "IGNORE":
            self.declarations.append(Ignored(heading.start, heading.end, self._set()))
        elif heading.text == "COMMENTS":
            self.expect("FROM")
            opening = self._expression()
            self.expect("TO")
            closing = self._expression()
            self.declarations.append(Comment(heading.start, heading.end, opening, closing, bool(self.take("NESTED"))))
        else:
            self.state = self.state._replace(section=heading.text)
            if heading.text == "COMPILER":
                self.declare(GoalName, self.symbol(self.expect(_NAME, "the grammar's name")))

    def _target_code(self) -> None:
        """Take the imports above `COMPILER`, or the fields and methods below it."""
        start = self.start
        while not (self.at_end or self.peek(_HEADING)):
            self.take(_CODE_TOKEN)
        self.as_code(Token("", start, self.end))

    def _full_stop(self) -> None:
        if not self.take("."):
            ended = self.at_end or self.sees_statement()
            raise self.missing("expected `.` to end this declaration") if ended else self.expected("`.`")

    def at_statement(self) -> bool:
        if self.take(_HEADING) or self.take("END"):
            return True
        if not self.take(_NAME):
            return False
        self._attributes()
        self._action()
        return bool(self.take("="))

    # The scanner

    def _set(self) -> SetParts:
        parts = [("+", self._simple_set())]
        while sign := self.take("+") or self.take("-"):
            parts.append((sign.text, self._simple_set()))
        return tuple(parts)

    def _simple_set(self) -> Chars | str:
        if self.take("ANY"):
            return ANY_CHARACTER
        if not self.peek("CHR") and (name := self._set_name()):
            return name
        first = self._characters()
        if len(first) == 1 and self.take(".."):
            return Chars.of([(ord(first), ord(self._characters()[:1] or first))])
        return Chars.of(first)

    def _characters(self) -> str:
        if self.take("CHR"):
            self.expect("(")
            number = self.expect(re.compile(r"[0-9]{1,6}\b"), "the number of a character")
            self.expect(")")
            return chr(int(number.text))
        if surrogate := self.take(re.compile(r"'\\u[dD][89a-fA-F][0-9a-fA-F]{2}'")):
            return chr(int(surrogate.text[3:-1], 16))
        if string := self.string():
            return unquote(string.text)
        raise self.expected("a string, a character or the name of a set")

    def _set_name(self) -> str:
        name = None if self.sees_statement() else self.take(_NAME)
        if name:
            self.declarations.append(SetName(name.start, name.end, name.text))
        return name.text if name else ""

    def _token_declaration(self) -> None:
        symbol, pragma = self._symbol(), self.state.section == "PRAGMAS"
        if not symbol:
            raise self.expected("a token, or a section such as `PRODUCTIONS`")
        value = literal_value(symbol.key)
        body: Expression | None = None if value is None else Text(value)
        if value is None and self.take("="):
            body = self._expression()
            self._full_stop()
        self.declare(TokenBody, symbol, body=body, pragma=pragma)
        if pragma:
            self._action()
        else:
            literal = self._key(body.value) if isinstance(body, Text) and value is None else ""
            self.declare(Terminal, symbol, literal=literal)

    def _expression(self) -> Expression:
        options = [self._term()]
        while self.take("|"):
            options.append(self._term())
        return any_of(options)

    def _term(self) -> Expression:
        parts = []
        while part := self._factor():
            parts.append(part)
        if not parts:
            raise self.expected("a string, a character or the name of a set")
        if self.take("CONTEXT"):
            parts.append(Lookahead(self._bracketed(self.expect("("))))
        return in_turn(parts)

    def _factor(self) -> Expression | None:
        if string := self.string():
            return Text(unquote(string.text))
        if opening := self.take(_OPENING):
            return self._bracketed(opening)
        name = self._set_name()
        return Reference(name) if name else None

    def _bracketed(self, opening: Token) -> Expression:
        closing, repeat = _BRACKETS[opening.text]
        with self.nested(opening):
            body = self._expression()
        self.expect(closing)
        return Repetition(body, repeat) if repeat else body

    # Productions

    def _production(self) -> None:
        self.name = self.symbol(self.expect(_NAME, "a production, or `END`"))
        head = Sequence(extras=self.extras)
        if head.extra("attribute", self._attributes()):
            self.declare(Attributed, self.name)
        head.extra("local variable", self._action())
        self.body = self.alternatives(self.expect("=").start)
        self.end_rule()

    def element(self, sequence: Sequence) -> bool:
        item: Item
        if self.sees_statement():
            return False
        if token := self.take("IF"):
            if not self.code("(", ")"):
                raise self.expected("a condition in `( )`")
            sequence.resolved |= not (sequence.items or sequence.extras)
            return sequence.extra("conflict resolver", token._replace(end=self.end))
        if token := self.take(_OPENING):
            item = self._group(token)
        elif token := self.take("ANY"):
            item = TokenSet((), True, token.start, token.end)
            self.declarations.append(Wildcard(token.start, token.end))
            self.declare(Terminal, Symbol(OTHER, *token))
            # What it stands for depends on its neighbours, so a rewrite must leave the rule as it is.
            Sequence(extras=self.extras).extra("wildcard", token)
            sequence.extra("wildcard", token)
        elif symbol := self._mention(sequence):
            item = symbol
        else:
            return sequence.extra("action", self._action()) or sequence.extra(_RECOVERY, self.take("SYNC"))
        sequence.items.append(item)
        return True

    def _group(self, opening: Token) -> Group:
        group = self.group(opening, *_BRACKETS[opening.text])
        # Before one of several alternatives, `IF` chooses among them and not whether to enter.
        only, *others = group.alternatives
        return group._replace(resolved=bool(group.repeat and only.resolved and not others))

    def _mention(self, sequence: Sequence) -> Symbol | None:
        weak = sequence.extra(_RECOVERY, self.take("WEAK"))
        symbol = self._symbol()
        if not symbol:
            if weak:
                raise self.expected("a terminal after `WEAK`")
            return None
        if weak:
            self.declare(Weak, symbol)
        if sequence.extra("attribute", self._attributes()):
            self.declare(Attributed, symbol)
        return symbol

    def _symbol(self) -> Symbol | None:
        if token := self.take(_NAME):
            return Symbol(END_OF_INPUT, *token) if token.text == "EOF" else self.symbol(token)
        if token := self.string():
            if len(token.text) == 2:
                raise Unreadable("a token cannot be empty", token.start, token.end)
            return self.literal(token)._replace(key=self._key(unquote(token.text)))
        return None

    def _key(self, value: str) -> str:
        return literal_key(value.lower() if self.state.ignore_case else value)

    def _attributes(self) -> Token | None:
        return self.code("<.", ".>") or self.code("<", ">")

    def _action(self) -> Token | None:
        return self.code("(.", ".)")

    def skip(self) -> Symbol | None:
        if self._action() or self._attributes() or (self.take("IF") and self.code("(", ")")):
            return None
        symbol = self._symbol()
        if not symbol:
            self.take(_CODE_TOKEN)
        return symbol

    def finish(self, grammar: Grammar) -> Grammar:
        goals = tuple(entry.symbol.key for _, entry in grammar.declared(GoalName))
        grammar = with_wildcards(replace(grammar, arrow="=", default_start=goals[:1]))
        return replace(grammar, remarks=tuple(refusals(grammar)))


read = CocoReader.read
