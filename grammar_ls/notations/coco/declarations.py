"""What a Coco/R file declares besides its terminals."""

from dataclasses import dataclass

from grammar_ls.grammar.characters import Chars
from grammar_ls.grammar.declarations import Declaration, NameDeclaration, SymbolDeclaration, Use
from grammar_ls.grammar.lexer import Expression

OTHER = "<other>"
"""The key of the terminal for a character that begins no token. Only `ANY` matches it."""

SetParts = tuple[tuple[str, Chars | str], ...]
"""A set of characters: each `+` or `-`, with the characters, or the name of the set, that it adds or takes away."""


class GoalName(Use):
    """The name after `COMPILER`, which is that of the start rule."""


class EndName(Use):
    """The name after `END`."""


class Weak(Use):
    """A terminal after `WEAK`."""


class Attributed(Use):
    """The head of a rule that has attributes, or a mention that passes some."""


class Wildcard(Declaration):
    """An `ANY` in a production."""


class SetName(NameDeclaration):
    """A mention of a set of characters."""


@dataclass(frozen=True)
class CharacterSet(NameDeclaration):
    """An entry under `CHARACTERS`."""

    parts: SetParts


@dataclass(frozen=True)
class Ignored(Declaration):
    """An `IGNORE` line."""

    parts: SetParts


@dataclass(frozen=True)
class TokenBody(SymbolDeclaration):
    """How the scanner matches a token or a pragma."""

    body: Expression | None
    """None where the scanner is written by hand."""
    pragma: bool


@dataclass(frozen=True)
class Comment(Declaration):
    """A `COMMENTS` line."""

    opening: Expression
    closing: Expression
    nested: bool
