"""The scanner of a native grammar: its `%token` patterns, `%skip` patterns and `%lexical` rules."""

from collections.abc import Iterator

from grammar_ls.grammar.characters import Chars, terminal_chars
from grammar_ls.grammar.declarations import Lexical, Skip, Start, Terminal
from grammar_ls.grammar.grammar import Grammar, Remark
from grammar_ls.grammar.lexer import EndOfText, Expression, Lexer, Pattern, Reference, Text, TokenRule
from grammar_ls.grammar.lexer_rules import expression, not_regular, reached_fragments, without_left_recursion
from grammar_ls.grammar.model import (
    END_OF_INPUT,
    Alternative,
    Place,
    Symbol,
    TokenSet,
    literal_value,
    walk,
)
from grammar_ls.grammar.nullable import NullableRules


def native_lexer(grammar: Grammar) -> Lexer:
    """On a tie, the token that is declared first wins."""
    rules: dict[str, TokenRule] = {}
    for _, entry in grammar.declared(Terminal, Lexical):
        key = entry.symbol.key
        if key in grammar.lexical or grammar.tokens.get(key):
            rules.setdefault(
                key, TokenRule(key, Reference(key) if key in grammar.lexical else Pattern(grammar.tokens[key]))
            )
    skips = [TokenRule("%skip", Pattern(entry.pattern), "skip") for _, entry in grammar.declared(Skip)]
    items = (item for definitions in grammar.rules.values() for rule in definitions for item in walk(rule.alternatives))
    return Lexer(
        (*rules.values(), *skips),
        {key: without_left_recursion(key, body) for key, body in _fragments(grammar).items()},
        contextual=any(isinstance(item, TokenSet) for item in items),
        errors=tuple(remark.message.partition("\n")[0] for remark in lexical_errors(grammar)),
    )


def _fragments(grammar: Grammar) -> dict[str, Expression]:
    def leaf(item: Symbol | TokenSet) -> Expression:
        if isinstance(item, TokenSet):
            sets = (terminal_chars(member.key) for member in item.members)
            return Chars.of(pair for chars in sets if chars for pair in chars.ranges)
        if item.key in grammar.written_rules:
            if item.key not in found:
                found.append(item.key)
            return Reference(item.key)
        if pattern := grammar.tokens.get(item.key):
            return Pattern(pattern)
        return EndOfText() if item.key == END_OF_INPUT else Text(literal_value(item.key) or item.key)

    # A rule that the syntax uses as well is not among the token rules, but a token can be spelled with it.
    found = [*grammar.token_rules]
    return {key: expression(_alternatives(grammar, key), leaf) for key in found}


def _alternatives(grammar: Grammar, key: str) -> tuple[Alternative, ...]:
    return tuple(own for rule in grammar.written_rules[key] if not rule.broken for own in rule.alternatives)


def lexical_errors(grammar: Grammar) -> Iterator[Remark]:
    """A token's rule must be regular, and must read at least one character."""
    fragments = _fragments(grammar)
    nesting = not_regular(fragments)
    starts = {entry.symbol.key for _, entry in grammar.declared(Start)}
    nullable = NullableRules({key: _alternatives(grammar, key) for key in fragments}).keys
    for block, entry in grammar.declared(Lexical):
        key, name = entry.symbol.key, entry.symbol.text
        if cause := next((own for own in reached_fragments(Reference(key), fragments) if own in nesting), None):
            why = f": {'it' if cause == key else f'`{cause}`'} nests inside itself, so it is not regular"
            advice = f"write the repetition as a loop, or leave `{name}` to the parser"
        elif key in fragments and (key in starts or not grammar.rules):
            why, advice = ", because it is the start rule", "write a start rule that uses it"
        elif key in nullable:
            why, advice = ", because it can be empty", "let it read at least one character, and make its uses optional"
        else:
            continue
        message = f"`{name}` cannot spell a token{why}\nhelp: {advice}"
        yield Remark("syntax-error", message, Place.of(block, entry))
