"""What LLgen allows and resolves."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Block, Symbol
from grammar_ls.grammar.notation import Syntax
from grammar_ls.grammar.rulings import ConflictFacts, Predicates, RecursionFacts, Ruling
from grammar_ls.notations.tools.notation import C_NAMES, ToolNotation

if TYPE_CHECKING:
    from grammar_ls.notations.imports import Files
    from grammar_ls.notations.tools.code import CodeName

_DIRECTIVES = "token start first lexical prefix onerror if while prefer avoid default persistent"
_PREDICATES = Predicates(greedy_beats_empty=False, on_either=False, enter="", hoisted=False)
_MANY = 5
"""Undeclared names that point to a missing file rather than to misspellings."""


class LLgen(ToolNotation):
    name, title = "llgen", "LLgen"
    reader = "llgen.reader"
    bottom_up = False
    ordered = False
    suffixes = (".g",)
    syntax = Syntax(
        rule_keyword="",
        arrow=":",
        group="[",
        bracketed="",
        padded=True,
        bare_postfix=True,
        glued=False,
        wraps=True,
        empty="",
        empty_keyword="",
        end_keyword="",
        comments=("/*",),
        token_line="%token {};",
        directives=dict.fromkeys(_DIRECTIVES.split(), ""),
    )
    names = C_NAMES
    keywords = frozenset(["EOFILE"])
    case_marks_tokens = False

    def link(self, grammar: Grammar, files: "Files") -> Grammar:
        from grammar_ls.notations.llgen.imports import link

        return link(grammar, files)

    def importers_near(self, folder: Path) -> Iterable[Path]:
        return folder.iterdir()

    def may_import(self, text: str, names: set[str]) -> bool:
        from grammar_ls.notations.detection import detect

        return detect(text).notation == self.name

    def may_include(self, grammar: Grammar) -> bool:
        """A file that holds only plain rules shows no sign of LLgen."""
        return (grammar.arrow, grammar.terminator) == (":", ";")

    def code_names(self, file: Grammar, block: Block, symbol: Symbol, is_rule: bool) -> "Iterable[CodeName]":
        from grammar_ls.notations.tools.code import token_constants

        return () if is_rule else token_constants(file, block, block.code, symbol.text)

    def refuses_undefined(self, key: str) -> bool:
        return True

    def undefined_uses(self, grammar: Grammar) -> list[tuple[Block, Symbol]]:
        return []

    def missing_file(self, count: int, names: str) -> str:
        """LLgen's lists of tokens are often generated."""
        guess = "they are taken for tokens, as if a generated file were missing"
        return f"no `.g` file of this folder defines {names}\nnote: {guess}" if count >= _MANY else ""

    def on_left_recursion(self, facts: RecursionFacts) -> Ruling | None:
        return Ruling("hint", "the file tells LLgen when to stop") if facts.is_guarded() else None

    def on_conflict(self, facts: ConflictFacts) -> Ruling | None:
        return self.settled_in_file(facts, _PREDICATES)

    def on_unproductive(self, is_start: bool) -> None:
        return None


LLGEN = LLgen()
