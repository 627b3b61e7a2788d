"""The scanner that Yapps generates: the longest match among the tokens that the parser can take."""

from dataclasses import dataclass

from grammar_ls.grammar.declarations import Declaration, Terminal
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.lexer import Lexer, Pattern, Text, TokenRule
from grammar_ls.grammar.model import literal_value, mentions


@dataclass(frozen=True)
class Ignore(Declaration):
    """An `ignore:` line."""

    pattern: str
    has_code: bool


def yapps_lexer(grammar: Grammar) -> Lexer:
    """On a tie, the strings in rules come first, the last of them first. Then come the declarations, in order."""
    rules: list[TokenRule] = []
    written = dict.fromkeys(symbol.key for rule in grammar.definitions for symbol in mentions(rule.alternatives))
    for key in reversed(written):
        if (value := literal_value(key)) is not None:
            rules.append(TokenRule(key, Text(value)))
        elif key[0] == "/":
            rules.append(TokenRule(key, Pattern(key[1:-1])))
    notes = set()
    for _, entry in grammar.declared(Terminal, Ignore):
        if isinstance(entry, Ignore):
            rules.append(TokenRule("ignore", Pattern(entry.pattern), "skip"))
            notes |= {"the code after `ignore` is not run"} if entry.has_code else set()
        elif isinstance(entry, Terminal) and entry.pattern and entry.symbol.key[0] != "/":
            rules.append(TokenRule(entry.symbol.key, Pattern(entry.pattern)))
    contextual = all(option.name != "context-insensitive-scanner" for _, option in grammar.options)
    return Lexer(tuple(rules), complete=True, contextual=contextual, notes=tuple(notes))
