"""The parts of a grammar file.

A file is a run of blocks that together hold all of its text. Every `start` and `end` below counts from the start
of the block that holds it, so a block can be reused wherever an edit moves it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple, Protocol

from grammar_ls.grammar.declarations import Associativity, Declaration
from grammar_ls.text.characters import clean
from grammar_ls.text.edits import Span

END_OF_INPUT = "$"
"""The key of the end of input. The terminal spelled `$` has the key `"$"`, like any other literal."""


def literal_key(value: str) -> str:
    """The key of the terminal that stands for exactly this text, however it was quoted."""
    return f'"{value}"'


def literal_value(key: str) -> str | None:
    """The text that a literal stands for, or None for a name."""
    return key[1:-1] if key.startswith('"') else None


class Symbol(NamedTuple):
    """One mention of a rule or terminal. Mentions with one `key` are one symbol, whatever their `text`."""

    key: str
    text: str
    start: int
    end: int


class TokenSet(NamedTuple):
    """Any one of `members`, as in `"a".."z"`, or any terminal but those, as in `~(A | B)` and `.`."""

    members: tuple[Symbol, ...]
    negated: bool
    start: int
    end: int


Repeat = Literal["", "?", "*", "+"]


class Group(NamedTuple):
    """A group, option or loop. Its span takes in the brackets and the postfix operator."""

    alternatives: "tuple[Alternative, ...]"
    repeat: Repeat
    bracket: str
    """The opening bracket, or nothing for `x*`."""
    start: int
    end: int
    resolved: bool = False
    """The file tells its own parser how to choose here."""


Item = Symbol | TokenSet | Group


class Extra(NamedTuple):
    """Text that belongs to another tool and has no bearing on the language."""

    kind: str
    """Fit for a message: `action`, `label`, `argument`, `predicate`, `tree operator` and so on."""
    start: int
    end: int


class Alternative(NamedTuple):
    """A sequence of items. An empty one spans its `ε`, or nothing."""

    items: tuple[Item, ...]
    start: int
    end: int
    bar: int
    """Where the `|`, arrow or bracket before it starts, or -1."""
    extras: tuple[Extra, ...] = ()
    resolved: bool = False
    """The file tells its own parser when to take this alternative."""
    prec: Symbol | None = None
    """The name after its `%prec`, whose level it takes."""
    associativity: Associativity = "left"
    """It counts in a rule that has `OrderedAlternatives`."""


class Problem(NamedTuple):
    """Text that could not be read."""

    message: str
    start: int
    end: int
    code: str = "syntax-error"


@dataclass(frozen=True, eq=False, kw_only=True)
class Block:
    """A stretch of the file. Blocks compare by identity, which tells what an edit left alone."""

    text: str
    comments: tuple[Span, ...] = ()
    problems: tuple[Problem, ...] = ()
    declarations: tuple[Declaration, ...] = ()
    code: tuple[Span, ...] = ()
    """The actions, arguments and other target-language text, each with its brackets."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Rule(Block):
    """A block that holds one definition, `start:end`, and the spacing and comments around it."""

    name: Symbol
    alternatives: tuple[Alternative, ...]
    start: int
    end: int
    broken: bool = False
    """It could not be read. Its one alternative then only lists the symbols that it mentions."""
    extras: tuple[Extra, ...] = ()
    template: Block | None = None
    """The block of which this rule is an instance. It has that block's text and place, but other symbols."""


class Spanned(Protocol):
    """Any part of a block."""

    @property
    def start(self) -> int: ...

    @property
    def end(self) -> int: ...


class Place(NamedTuple):
    """A span that moves with its block."""

    block: Block
    start: int
    end: int

    @staticmethod
    def of(block: Block, part: Spanned) -> "Place":
        return Place(block, part.start, part.end)


def walk(alternatives: tuple[Alternative, ...]) -> Iterator[Item]:
    """Every item in text order, each group before what it holds."""
    for alternative in alternatives:
        for item in alternative.items:
            yield item
            if isinstance(item, Group):
                yield from walk(item.alternatives)


def all_alternatives(alternatives: tuple[Alternative, ...]) -> list[Alternative]:
    """These, and then those of every group inside them."""
    return [*alternatives, *(own for item in walk(alternatives) if type(item) is Group for own in item.alternatives)]


def sole_item(alternatives: tuple[Alternative, ...]) -> Item | None:
    """The item that is all of a right-hand side or a group, if one is."""
    return alternatives[0].items[0] if len(alternatives) == 1 == len(alternatives[0].items) else None


def mentions(alternatives: tuple[Alternative, ...]) -> Iterator[Symbol]:
    """Every symbol in text order."""
    for item in walk(alternatives):
        if isinstance(item, Symbol):
            yield item
        elif isinstance(item, TokenSet):
            yield from item.members


def source(block: Block, part: Item | Alternative) -> str:
    """The text of a part on one line, without its comments."""
    if isinstance(part, Symbol):
        return part.text
    inside = [comment for comment in block.comments if part.start <= comment.start < part.end]
    edges = [part.start, *(edge for comment in inside for edge in comment), part.end]
    stretches = (block.text[edges[at] : edges[at + 1]] for at in range(0, len(edges), 2))
    return " ".join(clean(" ".join(stretches)).split())
