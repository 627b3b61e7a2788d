"""What a yacc file says of its symbols, besides which are tokens and what precedence they have."""

from dataclasses import dataclass

from grammar_ls.grammar.declarations import Use
from grammar_ls.notations.tools.refusals import Refusal


class Nonterminal(Use):
    """A name after `%nterm`."""


class PrecedenceUse(Use):
    """A symbol after `%prec`, which makes it a token."""


class Typed(Use):
    """A symbol that is given a `<type>`."""


@dataclass(frozen=True)
class TokenCode(Use):
    """A token that is given its number."""

    code: int


class KinOnly(Refusal):
    """A spelling that Jison or Syntax takes, and Bison refuses."""
