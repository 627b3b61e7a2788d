"""What directives, options and lexer rules say. A directive that lists several symbols gives one for each."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from grammar_ls.grammar.model import Symbol

Associativity = Literal["left", "right", "nonassoc", "none"]
"""`none` is Bison's `%precedence`, which leaves a conflict within its level open."""


@dataclass(frozen=True, eq=False, repr=False)
class Declaration:
    """Its span counts from the start of its block."""

    start: int
    end: int
    symbol: "Symbol | None" = field(default=None, kw_only=True)

    # Written once, since generating these for each subclass would slow the start of every command.
    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(other) == vars(self)

    def __hash__(self) -> int:
        return hash(tuple(vars(self).values()))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({vars(self)})"

    def meaning(self) -> tuple[object, ...]:
        """What it says, apart from its place and its symbol."""
        return type(self), *(value for name, value in vars(self).items() if name not in ("start", "end", "symbol"))


@dataclass(frozen=True, eq=False, repr=False)
class SymbolDeclaration(Declaration):
    """A declaration that names a symbol."""

    symbol: "Symbol" = field()


class Start(SymbolDeclaration):
    """A start rule."""


class Epsilon(SymbolDeclaration):
    """A word or sign that means empty."""


class Use(SymbolDeclaration):
    """A mention outside alternatives, as in a lexer rule or a tree rewrite."""


@dataclass(frozen=True, eq=False, repr=False)
class Terminal(SymbolDeclaration):
    """A terminal that a `%token` line or a lexer rule declares."""

    pattern: str = ""
    literal: str = ""
    """The key of the literal that is the same terminal, if there is one."""
    hidden: bool = False
    """It never reaches the parser, like a fragment or a skipped token, so no wildcard stands for it."""


@dataclass(frozen=True, eq=False, repr=False)
class Sample(Declaration):
    """An `%accept` or `%reject` line. It spans the input, and its symbol is the rule to start at, if it names one."""

    text: str
    accepts: bool

    @property
    def directive(self) -> str:
        return "accept" if self.accepts else "reject"


@dataclass(frozen=True, eq=False, repr=False)
class Option(Declaration):
    """An option of another tool. In a rule's block, it holds for that rule only."""

    name: str
    value: str


@dataclass(frozen=True, eq=False, repr=False)
class NameDeclaration(Declaration):
    """A declaration that names something other than a symbol."""

    name: str


class NotationName(NameDeclaration):
    """The notation that the file is in."""


class GrammarName(NameDeclaration):
    """A name by which other files may refer to this one."""


class Import(NameDeclaration):
    """Another grammar, which gives rules and tokens."""


class TokenImport(NameDeclaration):
    """Another grammar, which gives only tokens."""


@dataclass(frozen=True, eq=False, repr=False)
class Precedence(SymbolDeclaration):
    """An operator, or a name for `%prec`. Each line of them is a level, and later lines bind tighter."""

    associativity: Associativity
    opens_level: bool
    """It is the first of its line."""


class OrderedAlternatives(Declaration):
    """In the rule of this block, an earlier operator alternative binds tighter than a later one."""


class Greedy(SymbolDeclaration):
    """Where this token can both go on with a construct and follow it, it goes on."""


class Backtrack(SymbolDeclaration):
    """At a conflict in this rule, the parser tries each clashing alternative."""


class Lexical(SymbolDeclaration):
    """A rule that spells a token."""


@dataclass(frozen=True, eq=False, repr=False)
class Skip(Declaration):
    """Text that is dropped between tokens. It spans the pattern, without its slashes."""

    pattern: str
