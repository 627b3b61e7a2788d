"""What Lark allows and resolves."""

import re

from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Symbol
from grammar_ls.grammar.notation import Syntax
from grammar_ls.grammar.occurrences import occurrences
from grammar_ls.grammar.rulings import ConflictFacts, RecursionFacts, Ruling
from grammar_ls.notations.tools.notation import ToolNotation, need_not_choose, takes_left_recursion

_DIRECTIVES = "import ignore declare extend override"


class Lark(ToolNotation):
    name, title = "lark", "Lark"
    reader = "lark.reader"
    bottom_up = True
    suffixes = (".g",)
    # `[x]` would leave a placeholder in the tree, and a line can only go on at a bar.
    syntax = Syntax(
        rule_keyword="",
        arrow=":",
        group="(",
        bracketed="",
        padded=False,
        bare_postfix=True,
        glued=False,
        wraps=False,
        empty="",
        empty_keyword="",
        end_keyword="",
        comments=("//", "#"),
        token_line="",
        directives=dict.fromkeys(_DIRECTIVES.split(), ""),
    )
    names = r"_?[a-z][a-z0-9_]*|_?[A-Z][A-Z0-9_]*", "digits, `_` and ASCII letters of one case, a letter first"
    keywords = frozenset()
    case_marks_tokens = True

    def rename_objection(self, file: Grammar, symbol: Symbol, inherits: bool) -> str:
        if symbol.key == "start" and symbol.key in file.rules:
            return "Lark begins at the rule that is called `start`"
        for block, mention, _ in occurrences(file, symbol.key):
            if re.search(r"(?m)^\s*%import(?![^\r\n]*->)[^\r\n]*\Z", block.text[: mention.start]):
                return f"`{symbol.key}` is imported by this name; `%import … -> NAME` gives it another"
        return ""

    def refuses_undefined(self, key: str) -> bool:
        return True

    def has_precedence(self, grammar: Grammar) -> bool:
        return False

    def on_left_recursion(self, facts: RecursionFacts) -> Ruling:
        return takes_left_recursion(self.title)

    def on_conflict(self, facts: ConflictFacts) -> Ruling:
        return need_not_choose(self.title)

    def on_unproductive(self, is_start: bool) -> Ruling:
        return Ruling("warning")


LARK = Lark()
