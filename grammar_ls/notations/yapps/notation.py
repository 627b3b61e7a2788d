"""What Yapps allows and resolves."""

import keyword
from collections.abc import Iterable
from typing import TYPE_CHECKING

from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Block, Symbol
from grammar_ls.grammar.notation import Syntax
from grammar_ls.grammar.rulings import ConflictFacts, Predicates, RecursionFacts, Ruling
from grammar_ls.notations.tools.notation import (
    C_NAMES,
    ToolNotation,
)

if TYPE_CHECKING:
    from grammar_ls.grammar.lexer import Lexer
    from grammar_ls.notations.tools.code import CodeName

_PREDICATES = Predicates(greedy_beats_empty=True, on_either=False, enter="?*", hoisted=False)


class Yapps(ToolNotation):
    name, title = "yapps", "Yapps"
    reader = "yapps.reader"
    bottom_up = False
    ordered = False
    suffixes = (".g",)
    syntax = Syntax(
        rule_keyword="rule ",
        arrow=":",
        group="(",
        bracketed="?",
        padded=False,
        bare_postfix=True,
        glued=False,
        wraps=True,
        empty="",
        empty_keyword="",
        end_keyword="",
        comments=("#",),
        token_line="",
        directives={},
    )
    names = C_NAMES
    keywords = frozenset(["ignore", "option", "parser", "rule", "token", "self"])
    case_marks_tokens = False

    def name_objection(self, grammar: Grammar, old: str, new: str, is_rule: bool) -> str:
        if keyword.iskeyword(new):
            return f"`{new}` is a keyword of Python, in which Yapps makes a variable of each name"
        return super().name_objection(grammar, old, new, is_rule)

    def lexer(self, grammar: Grammar) -> "Lexer":
        from grammar_ls.notations.yapps.lexer import yapps_lexer

        return yapps_lexer(grammar)

    def code_names(self, file: Grammar, block: Block, symbol: Symbol, is_rule: bool) -> "Iterable[CodeName]":
        from grammar_ls.notations.yapps.code_names import code_names

        return code_names(block, symbol, is_rule)

    def code_clash(self, file: Grammar, block: Block, symbol: Symbol, word: str) -> bool:
        from grammar_ls.notations.yapps.code_names import clashes

        return clashes(block, symbol, word)

    def refuses_undefined(self, key: str) -> bool:
        return True

    def on_left_recursion(self, facts: RecursionFacts) -> None:
        return None

    def on_conflict(self, facts: ConflictFacts) -> Ruling:
        return self.settled_in_file(facts, _PREDICATES) or self.first_that_fits(facts, _PREDICATES)

    def on_unproductive(self, is_start: bool) -> Ruling:
        return Ruling("warning")


YAPPS = Yapps()
