"""What a Lark file says besides its rules and the names of its terminals."""

from dataclasses import dataclass
from typing import Literal

from grammar_ls.grammar.declarations import Declaration, SymbolDeclaration
from grammar_ls.grammar.model import Alternative, Symbol


@dataclass(frozen=True)
class Definition(SymbolDeclaration):
    """A rule, a template, a terminal, or a name after `%declare`. It spans the whole of that."""

    directive: Literal["", "%declare", "%extend", "%override"] = ""
    body: tuple[Alternative, ...] = ()
    """Of a terminal or a template. A rule has its own."""
    parameters: tuple[str, ...] = ()
    priority: int = 0

    def meaning(self) -> tuple[object, ...]:
        return type(self), self.directive, self.parameters, self.priority


@dataclass(frozen=True)
class Imported(SymbolDeclaration):
    """One name of an `%import`. Its symbol is the name that it has in this file."""

    module: tuple[str, ...]
    relative: bool
    original: str


@dataclass(frozen=True)
class Ignore(Declaration):
    body: tuple[Alternative, ...]

    def meaning(self) -> tuple[object, ...]:
        return (type(self),)


@dataclass(frozen=True)
class Call(Declaration):
    """A use of a template. In the alternative it is one symbol, which has the key `key`."""

    template: Symbol
    arguments: tuple[Symbol, ...]

    @property
    def key(self) -> str:
        return f"{self.template.key}{{{','.join(argument.key for argument in self.arguments)}}}"

    def meaning(self) -> tuple[object, ...]:
        return (type(self),)


@dataclass(frozen=True)
class Count(Declaration):
    """A `~` that is not written out, but read as the loop that has the same span."""

    least: int
    most: int


def is_terminal_name(key: str) -> bool:
    """An imported name may have its module before it."""
    return key.rpartition(".")[2].lstrip("_")[:1].isupper()


def is_name(key: str) -> bool:
    """Whether a key is no string and no pattern."""
    return key[0] not in '"/'
