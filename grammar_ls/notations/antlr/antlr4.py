"""ANTLR 4: the header of ANTLR 3, with labelled alternatives, lexer commands, character sets and non-greedy loops.

What ANTLR 4 refuses within one statement is noted here, as the statement is read.
"""

import re
from dataclasses import replace

from grammar_ls.grammar.declarations import OrderedAlternatives
from grammar_ls.grammar.model import Alternative, Group, Item, Repeat, Symbol, literal_key
from grammar_ls.notations.antlr.antlr3 import Antlr3Reader
from grammar_ls.notations.antlr.declarations import Channel, Command, LexerRule, Mode
from grammar_ls.notations.antlr.lexer.characters import literal_fault, literal_text, set_fault
from grammar_ls.notations.antlr.notation import ANTLR4
from grammar_ls.notations.antlr.refusals.rule import (
    Faults,
    complement_faults,
    left_recursive,
    lexer_rule_faults,
    misplaced_extras,
    parser_rule_faults,
)
from grammar_ls.notations.tools.reader import Sequence
from grammar_ls.notations.tools.scanning import NAME, QUOTED, Token

_CHARACTER_SET = re.compile(r"\[(?:[^\]\\\r\n]|\\.)*+\]")
_WORD = re.compile(r"\w+")
_RIGHT = re.compile(r"\bassoc\s*=\s*'?right\b")


class Antlr4Reader(Antlr3Reader):
    notation = ANTLR4
    tree_opening = ""

    def directive(self) -> bool:
        start = self.start
        if self.at_keyword("mode"):
            self.take("mode")
            name = self.expect(NAME)
            self.state = self.section._replace(mode=name.text)
            self.declarations.append(Mode(name.start, name.end, name.text))
            self.expect(";")
            self._needs_lexer_grammar("a mode", start)
        elif self.at_block("channels"):
            self._channels()
            self._needs_lexer_grammar("channels of its own", start)
        elif self.peek("tree") and self._at_header():
            super().directive()
            self.refuse(Token("", start, self.end), "ANTLR 4 has no tree grammars\nhelp: use a listener or a visitor")
        else:
            return super().directive()
        return True

    def _channels(self) -> None:
        self.take("channels")
        self.take("{")
        while not self.take("}"):
            name = self.expect(NAME, "a channel or `}`")
            self.declarations.append(Channel(name.start, name.end, name.text))
            if not self.peek("}"):
                self.expect(",", "`,` or `}`")

    def _needs_lexer_grammar(self, what: str, start: int) -> None:
        if self.section.name and self.section.kind != "lexer":
            advice = "help: move the lexer rules to a file that begins with `lexer grammar`"
            self.refuse(Token("", start, self.end), f"only a lexer grammar can have {what}\n{advice}")

    def at_directive(self) -> bool:
        return self.at_keyword("mode") or super().at_directive()

    def token_entry(self) -> None:
        name = self.peek(NAME)
        self.token_name()
        assert name
        if self.end > name.end:
            self.refuse(name, f"ANTLR 4 takes no `=` in `tokens`\nhelp: write a lexer rule `{name.text}`")
        elif not name.text[0].isupper():
            self.refuse(name, "the name of a token begins with a capital")
        if not self.peek("}") and not self.take(";"):
            self.expect(",", "`,` or `}`")

    def argument(self) -> Token | None:
        return None if self.in_lexer_body else self.code("[", "]", QUOTED)

    def skip(self) -> Symbol | None:
        return None if self.take(_CHARACTER_SET) else super().skip()

    def literal(self, token: Token) -> Symbol:
        if fault := literal_fault(token.text):
            self.refuse(token, fault)
        text = literal_text(token.text) if "\\u{" in token.text else None
        return Symbol(literal_key(text), *token) if text and text.isprintable() else super().literal(token)

    def atom(self, sequence: Sequence) -> Item | None:
        if self.in_lexer_body and self.peek("["):
            token = self.expect(_CHARACTER_SET, "a character set that ends with `]` on its line")
            if fault := set_fault(token.text):
                self.refuse(token, fault)
            return Symbol(token.text, *token)
        return super().atom(sequence)

    def check_complement(self, operand: Item) -> None:
        self._refuse_all(complement_faults(operand, self.in_lexer_body))

    def character_range(self, first: Symbol, last: Symbol) -> Item:
        item, ends = super().character_range(first, last), [literal_text(end.text) for end in (first, last)]
        if not self.in_lexer_body:
            self.refuse(item, "a range cannot stand in a parser rule\nhelp: move it to a lexer rule")
        elif not isinstance(item, Symbol) or any(len(end) != 1 for end in ends):
            self.refuse(item, "each end of a range must be one quoted character")
        elif ends[0] > ends[1]:
            self.refuse(item, "this range is empty\nhelp: put its ends in order")
        return item

    def repeated(self, item: Item, repeat: Repeat) -> Group:
        non_greedy = self.take("?")
        group = super().repeated(item, repeat)
        return group._replace(resolved=True) if non_greedy else group

    def alternative(self, bar: int) -> Alternative:
        found = super().alternative(bar)
        if found.extras:
            self._refuse_all(misplaced_extras(found, self.in_lexer_body, self.slice))
        first = found.extras[0] if found.extras else None
        if first and first.kind == "option" and first.start == found.start and _RIGHT.search(self.slice(*first[1:])):
            return found._replace(associativity="right")
        return found

    def alternative_extra(self, sequence: Sequence) -> bool:
        if sign := self.take("#"):
            self.expect(NAME, "the label of the alternative")
            return sequence.extra("label", sign._replace(end=self.end))
        if self.in_lexer_body and (arrow := self.take("->")):
            self._command()
            while self.take(","):
                self._command()
            return sequence.extra("command", arrow._replace(end=self.end))
        return sequence.extra("option", self.element_options())

    def _command(self) -> None:
        name, argument = self.expect(NAME, "a lexer command"), None
        if self.take("("):
            argument = self.expect(_WORD, "a name or a number")
            if name.text == "type":
                self.use(self.symbol(argument))
            self.expect(")")
        self.commands.append(Command(name._replace(text=name.text[0].lower() + name.text[1:]), argument))

    def sole_literal(self, body: tuple[Alternative, ...]) -> str | None:
        """Besides the literal, ANTLR 4 allows one action or predicate after it, or two commands with one argument."""
        literal, extras = super().sole_literal(body), body[0].extras
        plain = literal and len(extras) <= 1 and all(extra.start > body[0].items[0].start for extra in extras)
        few = len(self.commands) <= 2 and sum(bool(command.argument) for command in self.commands) <= 1
        return literal if plain and few else None

    def checked_lexer_rule(self, rule: LexerRule) -> LexerRule:
        self._refuse_all(lexer_rule_faults(rule))
        hidden = rule.fragment or any(command.hides for command in rule.commands)
        return replace(rule, hidden=True) if hidden else rule

    def check_parser_rule(self, name: Symbol, modifier: Token | None) -> None:
        if modifier and modifier.text == "fragment":
            self.refuse(modifier, "only a lexer rule can be a fragment\nhelp: the name of one begins with a capital")
        self._refuse_all(parser_rule_faults(name, self.body, self.slice))
        if left_recursive(name, self.body):
            self.declarations.append(OrderedAlternatives(name.start, name.end))

    def _refuse_all(self, faults: Faults) -> None:
        for part, message in faults:
            self.refuse(part, message)


read = Antlr4Reader.read
