"""The native notations: `bnf`, `compact` and `ebnf`. No tool stands behind them, so the textbook has the last word."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Block, Symbol
from grammar_ls.grammar.notation import Notation, Syntax
from grammar_ls.grammar.rulings import ConflictFacts, RecursionFacts
from grammar_ls.notations.native.directives import DIRECTIVES
from grammar_ls.notations.spelling import EMPTY, EMPTY_WORDS, NAME, key_of

if TYPE_CHECKING:
    from grammar_ls.grammar.lexer import Lexer
    from grammar_ls.notations.native.statements import Statement

_BNF = Syntax(
    rule_keyword="",
    arrow=None,
    group="",
    bracketed="",
    padded=False,
    bare_postfix=True,
    glued=False,
    wraps=False,
    empty="ε",
    empty_keyword="%empty",
    end_keyword="",
    # Here a `(*` would be a vote for `ebnf`.
    comments=("#", "//", "/*"),
    token_line="%token {}",
    directives=DIRECTIVES,
)


class Native(Notation):
    bottom_up = False
    ordered = False
    suffixes = (".g",)
    keywords = frozenset()
    case_marks_tokens = False

    def __init__(self, name: str, title: str, syntax: Syntax, native: bool = True) -> None:
        self.name, self.title, self.syntax, self.native = name, title, syntax, native

    def read(self, text: str, memo: object, path: Path | None) -> tuple[Grammar, object]:
        """The text itself decides among the three."""
        from grammar_ls.notations.native.reader import read_native

        return read_native(text, memo, path)

    def rule_scanner(self, grammar: Grammar) -> "Callable[[str], Statement]":
        """For the formatter: reads the text of one rule as it would be read in this file."""
        from grammar_ls.notations.native.statements import State, StatementReader
        from grammar_ls.notations.native.syntax import syntax_of

        reader = StatementReader(syntax_of(grammar.text))
        return lambda text: reader(text, 0, State(after_rule=True, in_fence=True)).content

    def lexer(self, grammar: Grammar) -> "Lexer":
        from grammar_ls.notations.native.lexer import native_lexer

        return native_lexer(grammar)

    def lr_grammar(self, grammar: Grammar) -> Grammar:
        return grammar

    def name_objection(self, grammar: Grammar, old: str, new: str, is_rule: bool) -> str:
        pattern = rf"(?!\d+$)(?:{NAME})"
        if re.fullmatch(pattern, new):
            return f"`{new}` means empty" if key_of(new) == EMPTY or new.casefold() in EMPTY_WORDS else ""
        made_of = "a name is made of letters, digits, `_`, inner `-` and primes, or words in `<angle brackets>`"
        return f"`{new}` is not a name: " + (f"write `<{new}>`" if re.fullmatch(pattern, f"<{new}>") else made_of)

    def name_clash(self, file: Grammar, name: str) -> str:
        return ""

    def rename_objection(self, file: Grammar, symbol: Symbol, inherits: bool) -> str:
        return ""

    def scope_of(self, key: str) -> str:
        return ""

    def undefined(self, grammar: Grammar, words: list[str]) -> dict[str, str]:
        """A name with no rule is a terminal."""
        return {}

    def refuses_undefined(self, key: str) -> bool:
        return False

    def undefined_uses(self, grammar: Grammar) -> list[tuple[Block, Symbol]]:
        return []

    def missing_file(self, count: int, names: str) -> str:
        return ""

    def options(self, grammar: Grammar, block: Block) -> dict[str, str]:
        return {}

    def on_left_recursion(self, facts: RecursionFacts) -> None:
        return None

    def on_conflict(self, facts: ConflictFacts) -> None:
        return None

    def on_unproductive(self, is_start: bool) -> None:
        return None


BNF = Native("bnf", "BNF", _BNF)
COMPACT = Native("compact", "compact BNF", _BNF._replace(glued=True))
EBNF = Native(
    "ebnf", "EBNF", _BNF._replace(group="(", bracketed=None, padded=True, wraps=True, comments=(*_BNF.comments, "(*"))
)
UNSUPPORTED = Native("unsupported", "unsupported", _BNF._replace(comments=("//",)), native=False)
"""Stands in for the notation of a file that is not analysed."""
