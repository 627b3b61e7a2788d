"""What Coco/R allows and resolves."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Block, Symbol
from grammar_ls.grammar.notation import Syntax
from grammar_ls.grammar.rulings import ConflictFacts, Predicates, RecursionFacts, Ruling
from grammar_ls.notations.tools.notation import C_NAMES, ToolNotation

if TYPE_CHECKING:
    from grammar_ls.grammar.lexer import Lexer
    from grammar_ls.notations.tools.code import CodeName

_KEYWORDS = """ANY CHARACTERS COMMENTS COMPILER CONTEXT END EOF FROM IF IGNORE IGNORECASE NESTED PRAGMAS PRODUCTIONS
SYNC TO TOKENS WEAK"""
_PREDICATES = Predicates(greedy_beats_empty=False, on_either=False, enter="", hoisted=False)


class Coco(ToolNotation):
    name, title = "coco", "Coco/R"
    bottom_up = False
    ordered = False
    reader = "coco.reader"
    suffixes = (".atg", ".ATG")
    syntax = Syntax(
        rule_keyword="",
        arrow="=",
        group="(",
        bracketed="?*",
        padded=True,
        bare_postfix=False,
        glued=False,
        wraps=True,
        empty="",
        empty_keyword="",
        end_keyword="EOF",
        comments=("//", "/*"),
        token_line="",
        directives={},
    )
    names = C_NAMES
    keywords = frozenset(_KEYWORDS.split())
    case_marks_tokens = False

    def lexer(self, grammar: Grammar) -> "Lexer":
        from grammar_ls.notations.coco.lexer import coco_lexer

        return coco_lexer(grammar)

    def code_names(self, file: Grammar, block: Block, symbol: Symbol, is_rule: bool) -> "Iterator[CodeName]":
        """A rule is a method of its name, and a token has the constant `_name`."""
        from grammar_ls.notations.tools.code import matches

        name = rf"(?P<name>{re.escape(symbol.text)})"
        if is_rule:
            return matches(block, block.code, rf"(?<![\w.\"]){name}\s*\(", "a method of the program's own")
        return matches(block, block.code, rf"\b_{name}\b")

    def rename_objection(self, file: Grammar, symbol: Symbol, inherits: bool) -> str:
        return f"`{symbol.text}` is a keyword of Coco/R" if symbol.text in self.keywords else ""

    def refuses_undefined(self, key: str) -> bool:
        return True

    def undefined_uses(self, grammar: Grammar) -> list[tuple[Block, Symbol]]:
        return []

    def on_left_recursion(self, facts: RecursionFacts) -> Ruling | None:
        return Ruling("hint", "the file tells Coco/R when to stop") if facts.is_guarded() else None

    def on_conflict(self, facts: ConflictFacts) -> Ruling:
        return self.settled_in_file(facts, _PREDICATES) or self.first_that_fits(facts, _PREDICATES)

    def on_unproductive(self, is_start: bool) -> None:
        return None


COCO = Coco()
