"""Rules in which ANTLR 4 or yacc settles `e : e '+' e | e '*' e` by precedence, which a rewrite would lose."""

from grammar_ls.rewrites.terms import Atom, Choice


def operators(key: str, choice: Choice) -> Choice:
    """The alternatives that begin or end with their own rule, if there are both kinds. Only those compete."""
    itself = Atom(key)
    found = tuple(own for own in choice if len(own) > 1 and itself in (own[0], own[-1]))
    return found if any(own[0] == itself for own in found) and any(own[-1] == itself for own in found) else ()
