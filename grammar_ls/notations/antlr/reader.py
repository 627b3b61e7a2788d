"""The rules and sections of ANTLR 2, 3 and 4. A name that begins with a capital is a token, and any other a rule."""

import re
from abc import abstractmethod
from collections.abc import Callable
from dataclasses import replace

from grammar_ls.grammar.declarations import Option, Terminal
from grammar_ls.grammar.grammar import Grammar, Remark
from grammar_ls.grammar.model import (
    Alternative,
    Extra,
    Place,
    Rule,
    Symbol,
    literal_value,
    mentions,
    sole_item,
)
from grammar_ls.notations.antlr.declarations import Command, LexerRule
from grammar_ls.notations.antlr.elements import SETTLES_CHOICE, ElementReader, resolved
from grammar_ls.notations.tools.scanning import NAME, Token

_MODIFIER = re.compile(r"(?:fragment|protected|public|private)\b")
_DOTTED_NAME = re.compile(r"\w+(?:(?:\.|::)\w+)*")
_INSIDE_A_RULE = re.compile(r"(?!grammar|import|mode|class)\w++[ \t]*+[|;)?*+']")
_MOST_CLAUSES = 20
"""Before a rule's colon. Each line is tried as a rule's head, so the look ahead must end."""


class AntlrReader(ElementReader):
    commands: list[Command]
    """Those of the lexer rule that is being read."""

    @abstractmethod
    def directive(self) -> bool:
        """Take anything at the top level that is no rule."""

    @abstractmethod
    def at_directive(self) -> bool: ...

    @abstractmethod
    def rule_clause(self) -> bool:
        """Take one of this version's own clauses between a rule's name and its colon."""

    @abstractmethod
    def token_entry(self) -> None:
        """Take one entry of `tokens { }`."""

    def statement(self) -> None:
        if self.directive():
            return
        modifier = self._modifier()
        name = self.expect(NAME, "a rule")
        if name.text[0].isupper():
            self._lexer_rule(self.symbol(name), modifier)
        else:
            self.name = self.symbol(name)
            self.state = self.section._replace(has_rules=True)
            self.body = self._rule_body()
            self.check_parser_rule(self.name, modifier)

    def _modifier(self) -> Token | None:
        found = None
        with self.looking_ahead():
            found = self.take(_MODIFIER)
            found = found if self.peek(NAME) else None
        self.end = found.end if found else self.end
        return found

    def _lexer_rule(self, name: Symbol, modifier: Token | None) -> None:
        self.head_end, self.commands = name.end, []
        fragment = bool(modifier and modifier.text == "fragment")
        # This one stays if the rest cannot be read.
        self.declare(LexerRule, name, fragment=fragment, mode=self.section.mode)
        body = self._rule_body()
        options = {entry.name: entry.value for entry in self.declarations if isinstance(entry, Option)}
        rule = LexerRule(
            modifier.start if modifier else name.start,
            self.end,
            name,
            literal=(None if modifier else self.sole_literal(body)) or "",
            alternatives=body,
            fragment=fragment,
            commands=tuple(self.commands),
            extras=tuple(self.extras),
            mode=self.section.mode,
            ignore_case=options["caseInsensitive"] == "true" if "caseInsensitive" in options else None,
        )
        self.declarations = [entry for entry in self.declarations if not isinstance(entry, Option)]
        self.declarations[0] = self.checked_lexer_rule(rule)
        self.use(*mentions(body))

    def checked_lexer_rule(self, rule: LexerRule) -> LexerRule:
        """Note what this version refuses in a lexer rule that has been read."""
        return rule

    def check_parser_rule(self, name: Symbol, modifier: Token | None) -> None:
        """Note what this version refuses or decides in a parser rule that has been read."""
        return

    def sole_literal(self, body: tuple[Alternative, ...]) -> str | None:
        """The literal that is the same terminal as a lexer rule with this body."""
        first = sole_item(body)
        return first.key if isinstance(first, Symbol) and literal_value(first.key) else None

    def _rule_body(self) -> tuple[Alternative, ...]:
        self.extras += self._rule_clauses(lambda: self.declarations.extend(self.options()))
        colon = self.expect(":")
        self.head_end = colon.end
        options = (f"{own.name}={own.value}" for own in self.declarations if isinstance(own, Option))
        settled = any(map(SETTLES_CHOICE.fullmatch, options))
        body = self.alternatives(colon.start)
        self.end_rule()
        return resolved(body) if settled else body

    def _rule_clauses(self, take_options: Callable[[], object]) -> list[Extra]:
        extras: list[Extra] = []
        while len(extras) < _MOST_CLAUSES and not self.peek(":"):
            start = self.start
            if self.take("!"):
                kind = "tree operator"
            elif self.argument():
                kind = "argument"
            elif self.take("returns") or self.take("locals"):
                self.require(self.argument(), "`[`")
                kind = "argument"
            elif self.take("throws"):
                self.names()
                kind = "action"
            elif self.at_block("options"):
                take_options()
                kind = "option"
            elif self.rule_clause():
                kind = "action"
            else:
                break
            extras.append(Extra(kind, start, self.end))
        return extras

    def at_statement(self) -> bool:
        return not self.peek(_INSIDE_A_RULE) and (self.at_directive() or self.at_rule())

    def at_rule(self) -> bool:
        self._modifier()
        if not self.take(NAME):
            return False
        self._rule_clauses(lambda: self.take("options") and self.code())
        return bool(self.peek(":"))

    def names(self) -> None:
        self.expect(_DOTTED_NAME, "a name")
        while self.take(","):
            self.expect(_DOTTED_NAME, "a name")

    def tokens(self) -> None:
        self.expect("tokens")
        self.expect("{")
        while not self.take("}"):
            if self.at_next_statement():
                raise self.missing("expected `}` to end the tokens")
            self.token_entry()

    def token_name(self) -> None:
        """Take `NAME` or `NAME = 'text'`."""
        name = self.symbol(self.expect(NAME, "a token or `}`"))
        self.declare(Terminal, name)
        if self.take("="):
            literal = self.literal(self.require(self.string(self.quotes), "a quoted literal"))
            self.declarations.pop()
            self.declare(Terminal, name, literal=literal.key)

    def after_rule(self) -> None:
        start = None
        with self.looking_ahead():  # An open comment that follows is no fault of this rule.
            start = self.start
        if start is not None and self.handlers():
            self.extras.append(Extra("exception handler", start, self.end))

    def finish(self, grammar: Grammar) -> Grammar:
        if len(grammar.rules) == len(grammar.definitions):
            return grammar
        remarks = []
        seen: set[str] = set()
        for block in grammar.blocks:
            if any(isinstance(entry, Option) and entry.name == "class" for entry in block.declarations):
                seen = set()
            elif isinstance(block, Rule) and not block.broken:
                if block.name.key in seen:
                    message = (
                        f"`{block.name.text}` is already defined\nhelp: ANTLR wants all its alternatives in one rule"
                    )
                    remarks.append(Remark("syntax-error", message, Place.of(block, block.name)))
                seen.add(block.name.key)
        return replace(grammar, remarks=tuple(remarks))

    def handlers(self) -> bool:
        """Take `catch [ ] { }` and `finally { }`."""
        before = self.end
        while self.take("catch"):
            self.require(self.argument(), "`[`")
            self.require(self.code(), "`{`")
        if self.at_block("finally"):
            self.take("finally")
            self.code()
        return self.end > before
