"""The scanner that Coco/R generates, from `CHARACTERS`, `TOKENS`, `PRAGMAS`, `COMMENTS` and `IGNORE`."""

import re
from collections.abc import Iterator

from grammar_ls.grammar.characters import ANY_CHARACTER, Chars
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.lexer import (
    Alternation,
    Concatenation,
    Expression,
    Lexer,
    Lookahead,
    Pattern,
    Reference,
    Repetition,
    Text,
    TokenRule,
)
from grammar_ls.notations.coco.declarations import OTHER, CharacterSet, Comment, Ignored, SetParts, TokenBody

_BEFORE_TOKENS = 2
"""The priority of comments and ignored characters, which the scanner passes over before it looks for a token."""


def coco_lexer(grammar: Grammar) -> Lexer:
    ignore_case = any(option.name == "IGNORECASE" for _, option in grammar.options)
    sets: dict[str, Chars] = {}
    for _, entry in grammar.declared(CharacterSet):
        sets[entry.name] = _characters(entry.parts, sets, ignore_case)
    ignored = Chars.of(" ")
    for _, line in grammar.declared(Ignored):
        ignored |= _characters(line.parts, sets, ignore_case)
    fragments: dict[str, Expression] = {**sets}
    rules = [TokenRule("IGNORE", ignored, "skip", _BEFORE_TOKENS + 1)]
    for number, (_, comment) in enumerate(grammar.declared(Comment), 1):
        name = f"COMMENTS {number}"
        fragments[name] = _comment(comment, name, sets)
        rules.append(TokenRule(name, Reference(name), "skip", _BEFORE_TOKENS))
    tokens = [(entry.symbol.key, entry) for _, entry in grammar.declared(TokenBody)]
    # A token that is one fixed text beats a class of tokens that holds it, wherever it is declared.
    for key, token in sorted(tokens, key=lambda pair: not isinstance(pair[1].body, Text)):
        for body in _terms(token.body):
            priority = isinstance(body, Concatenation) and isinstance(body.parts[-1], Lookahead)
            body = _in_either_case(body) if ignore_case else body
            rules.append(TokenRule(key, body, "skip" if token.pragma else "token", int(priority)))
    if OTHER in grammar.tokens:
        rules.append(TokenRule(OTHER, ANY_CHARACTER, priority=-1))
    # A token without a body means a scanner that is written by hand.
    complete = all(token.body for _, token in tokens)
    return Lexer(tuple(rules), fragments, complete=complete, ignore_case=ignore_case)


def _characters(parts: SetParts, sets: dict[str, Chars], ignore_case: bool) -> Chars:
    found = Chars(())
    for sign, part in parts:
        other = sets.get(part, Chars(())) if isinstance(part, str) else part
        other = other.in_either_case() if ignore_case else other
        found = found | other if sign == "+" else found - other
    return found


def _terms(body: Expression | None) -> Iterator[Expression]:
    if isinstance(body, Alternation):
        yield from body.options
    elif body:
        yield body


def _comment(comment: Comment, name: str, sets: dict[str, Chars]) -> Expression:
    if not comment.nested:
        return Concatenation((comment.opening, Repetition(ANY_CHARACTER, "*", greedy=False), comment.closing))
    signs = "|".join(re.escape(_spelling(sign, sets)) for sign in (comment.opening, comment.closing))
    inside = Alternation((Reference(name), Pattern(rf"(?!{signs})[\s\S]")))
    return Concatenation((comment.opening, Repetition(inside, "*"), comment.closing))


def _spelling(sign: Expression, sets: dict[str, Chars]) -> str:
    """Coco/R allows only strings, and sets of one character, in the signs of a comment."""
    if isinstance(sign, Concatenation):
        return "".join(_spelling(part, sets) for part in sign.parts)
    if isinstance(sign, Reference) and sign.name in sets:
        return "".join(chr(first) for first, _ in sets[sign.name].ranges[:1])
    return sign.value if isinstance(sign, Text) else ""


def _in_either_case(body: Expression) -> Expression:
    match body:
        case Text(value):
            return Text(value, ignore_case=True)
        case Concatenation(parts):
            return Concatenation(tuple(map(_in_either_case, parts)))
        case Alternation(options):
            return Alternation(tuple(map(_in_either_case, options)))
        case Repetition(inner, repeat):
            return Repetition(_in_either_case(inner), repeat)
        case Lookahead(inner):
            return Lookahead(_in_either_case(inner))
    return body
