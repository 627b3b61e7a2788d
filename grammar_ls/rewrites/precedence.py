"""Rules in which ANTLR 4 or yacc settles `e : e '+' e | e '*' e` by precedence, which a rewrite would lose."""

import re

from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Rule
from grammar_ls.rewrites.terms import Atom, Choice

_DECLARATION = re.compile(r"^[ \t]*%(?:left|right|nonassoc|precedence)\b", re.MULTILINE)


def has_precedence(grammar: Grammar) -> bool:
    """ANTLR 4 takes it from the order of alternatives, and yacc from declarations."""
    if grammar.notation != "yacc":
        return grammar.notation == "antlr4"
    return any(_DECLARATION.search(block.text) for block in grammar.blocks if not isinstance(block, Rule))


def operators(key: str, choice: Choice) -> Choice:
    """The alternatives that begin or end with their own rule, if there are both kinds. Only those compete."""
    itself = Atom(key)
    found = tuple(own for own in choice if len(own) > 1 and itself in (own[0], own[-1]))
    return found if any(own[0] == itself for own in found) and any(own[-1] == itself for own in found) else ()
