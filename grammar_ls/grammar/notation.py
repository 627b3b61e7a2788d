"""The interface of a notation. All that depends on how a grammar is written is asked of this object."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from grammar_ls.grammar.model import Block, Symbol
from grammar_ls.grammar.rulings import ConflictFacts, RecursionFacts, Ruling

if TYPE_CHECKING:
    from grammar_ls.grammar.grammar import Grammar
    from grammar_ls.grammar.lexer import Lexer


class Syntax(NamedTuple):
    """How new text is written in a notation."""

    rule_keyword: str
    """What stands before a rule's name."""
    arrow: str | None
    """What stands after it. None means the file's own arrow."""
    group: str
    """The bracket that opens a group, or nothing if there are no groups, options and loops."""
    bracketed: str | None
    """Holds `?` if options are written `[ x ]`, and `*` if loops are `{ x }`. None means as the file does."""
    padded: bool
    """Brackets usually have a space inside."""
    bare_postfix: bool
    """One symbol takes `*` without brackets."""
    glued: bool
    """Symbols need no space between them."""
    wraps: bool
    """An alternative is best broken into lines when it is long."""
    empty: str
    """What is usually written for an empty alternative."""
    empty_keyword: str
    end_keyword: str
    """The word for the end of input, if there is one."""
    comments: tuple[str, ...]
    """The signs that open a comment, the usual one first."""
    token_line: str
    """The line that declares the terminal `{}`, if there is such a line."""
    directives: Mapping[str, str]
    """The words that may follow `%`, each with its meaning or nothing."""


class Notation(ABC):
    """One way to write a grammar, with the tool that reads it. Each has one instance."""

    name: str
    """As in `%notation` and in JSON."""
    title: str
    native: bool
    """It is one of our own, whose directives stand outside comments, and is held to LL(1)."""
    suffixes: tuple[str, ...]
    """The endings by which its files are found in a folder."""
    bottom_up: bool
    """Its tool builds an LR parser."""
    ordered: bool
    """Its tool takes the precedence of operators from the order of their alternatives."""
    syntax: Syntax
    keywords: frozenset[str]
    """Words that are no names."""
    case_marks_tokens: bool
    """A name that begins with a capital is a token, and any other a rule."""

    def __repr__(self) -> str:
        return self.name

    @abstractmethod
    def read(self, text: str, memo: object, path: Path | None) -> "tuple[Grammar, object]":
        """The grammar, and a memo with which the next version is read faster. Never raises."""

    @abstractmethod
    def lexer(self, grammar: "Grammar") -> "Lexer":
        """How input is split into tokens. It is asked for only when input is scanned."""

    # Names

    @abstractmethod
    def name_objection(self, grammar: "Grammar", old: str, new: str, is_rule: bool) -> str:
        """Why the symbol spelled `old` cannot be called `new`, whatever else the file holds. Nothing if it can."""

    @abstractmethod
    def name_clash(self, file: "Grammar", name: str) -> str:
        """Why `name` is taken in this file by something that is no symbol, such as a label. Nothing if it is free."""

    @abstractmethod
    def rename_objection(self, file: "Grammar", symbol: Symbol, inherits: bool) -> str:
        """Why a symbol must keep its name. `inherits` says that some file that shares it imports rules."""

    @abstractmethod
    def scope_of(self, key: str) -> str:
        """The beginning that the keys of all rules beside this one have."""

    # What the tool refuses

    @abstractmethod
    def undefined(self, grammar: "Grammar", words: list[str]) -> dict[str, str]:
        """Those of `words`, which are neither rules nor tokens, that the tool wants defined, with what they lack."""

    @abstractmethod
    def refuses_undefined(self, key: str) -> bool:
        """Whether the tool stops at this undefined name."""

    @abstractmethod
    def undefined_uses(self, grammar: "Grammar") -> list[tuple[Block, Symbol]]:
        """The names that lexer rules, predicates and directives use, and that the tool would not find."""

    @abstractmethod
    def missing_file(self, count: int, names: str) -> str:
        """One message for `count` undefined names, if so many point to a missing file. Otherwise nothing."""

    # What its parser resolves. None means that the tool agrees with the textbook.

    @abstractmethod
    def options(self, grammar: "Grammar", block: Block) -> dict[str, str]:
        """The options that hold in `block`."""

    @abstractmethod
    def lr_grammar(self, grammar: "Grammar") -> "Grammar":
        """The grammar from which its tool builds an LR parser, with the rules that the tool adds. Else `grammar`."""

    @abstractmethod
    def on_left_recursion(self, facts: RecursionFacts) -> Ruling | None: ...

    @abstractmethod
    def on_conflict(self, facts: ConflictFacts) -> Ruling | None: ...

    @abstractmethod
    def on_unproductive(self, is_start: bool) -> Ruling | None: ...
