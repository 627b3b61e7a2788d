"""What only ANTLR's files declare: lexer rules, modes and channels."""

from dataclasses import dataclass
from typing import NamedTuple

from grammar_ls.grammar.declarations import NameDeclaration, Terminal
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Alternative, Block, Extra
from grammar_ls.notations.tools.scanning import Token

DEFAULTS = ("DEFAULT_MODE", "DEFAULT_TOKEN_CHANNEL", "0")
"""The ways to name the first mode, and the channel that the parser reads."""


class Command(NamedTuple):
    """A lexer command, such as `skip` or `type(ID)`."""

    name: Token
    argument: Token | None

    @property
    def hides(self) -> bool:
        """Whether it keeps the rule's token from the parser."""
        other_channel = self.name.text == "channel" and bool(self.argument and self.argument.text not in DEFAULTS)
        return other_channel or self.name.text in ("skip", "more")


@dataclass(frozen=True)
class LexerRule(Terminal):
    """In its alternatives, a set `[a-z]` or a range `'a'..'z'` is one symbol, whose key is its text."""

    alternatives: tuple[Alternative, ...] = ()
    """There are none if the rule could not be read."""
    fragment: bool = False
    commands: tuple[Command, ...] = ()
    extras: tuple[Extra, ...] = ()
    mode: str = ""
    ignore_case: bool | None = None
    """None if the grammar's option holds."""

    def meaning(self) -> tuple[object, ...]:
        return type(self), self.literal, self.fragment, self.mode


class Mode(NameDeclaration):
    """A mode of the lexer, to which the rules below it belong."""


class Channel(NameDeclaration):
    """A channel for tokens that the parser does not see."""


def lexer_rules(grammar: Grammar) -> dict[str, tuple[Block, LexerRule]]:
    """By name, in the order in which they win a tie. A file's own rule hides an imported one."""
    rules: dict[str, tuple[Block, LexerRule]] = {}
    for block, rule in grammar.declared(LexerRule):
        rules.setdefault(rule.symbol.key, (block, rule))
    return rules


def option(file: Grammar, name: str) -> str | None:
    """The value of an option of the whole file. `class` is `lexer`, `parser`, `tree`, or empty if it is combined."""
    return next((entry.value for _, entry in file.options if entry.name == name), None)
