"""What Lark allows and resolves."""

from typing import TYPE_CHECKING

from grammar_ls.grammar.declarations import Use
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Block, Symbol
from grammar_ls.grammar.notation import Syntax
from grammar_ls.grammar.rulings import ConflictFacts, RecursionFacts, Ruling
from grammar_ls.notations.lark.declarations import Call, Definition, Imported
from grammar_ls.notations.tools.notation import ToolNotation, need_not_choose, takes_left_recursion

if TYPE_CHECKING:
    from grammar_ls.grammar.lexer import Lexer
    from grammar_ls.notations.imports import Files

_DIRECTIVES = "import ignore declare extend override"


class Lark(ToolNotation):
    name, title = "lark", "Lark"
    reader = "lark.reader"
    bottom_up = True
    ordered = False
    suffixes = (".g", ".lark")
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
        for _, entry in file.declared(Imported):
            if entry.symbol.key == symbol.key and entry.original == symbol.text:
                return f"`{symbol.key}` is imported by this name; `%import … -> NAME` gives it another"
            if entry.symbol.key == symbol.key and file.imports:
                return f"`{symbol.key}` is defined in another file, as `{entry.original}`"
        calls = (call for _, call in file.declared(Call))
        if any(symbol.key in (call.key, call.template.key, *(own.key for own in call.arguments)) for call in calls):
            return f"`{symbol.text}` is part of a use of a template, which cannot be renamed"
        return ""

    def undefined(self, grammar: Grammar, words: list[str]) -> dict[str, str]:
        """Without what stands in templates and their uses, which is reported where it is written."""
        elsewhere = {use.key for _, use in self.undefined_uses(grammar)}
        found = super().undefined(grammar, [word for word in words if "{" not in word and word not in elsewhere])
        templates = {entry.symbol.key for _, entry in grammar.declared(Definition) if entry.parameters}
        return found | dict.fromkeys(templates & found.keys(), "is a template, and needs its arguments in `{ }`")

    def undefined_uses(self, grammar: Grammar) -> list[tuple[Block, Symbol]]:
        known = {*grammar.tokens, *(entry.symbol.key for _, entry in grammar.declared(Definition))}
        uses = () if grammar.broken else grammar.declared(Use)
        return [(block, use.symbol) for block, use in uses if use.symbol.key not in known and grammar.owns(block)]

    def lexer(self, grammar: Grammar) -> "Lexer":
        from grammar_ls.notations.lark.terminals import lark_lexer

        return lark_lexer(grammar)

    def link(self, grammar: Grammar, files: "Files") -> Grammar:
        from grammar_ls.notations.lark.imports import link

        return link(grammar, files)

    def lr_grammar(self, grammar: Grammar) -> Grammar:
        from grammar_ls.notations.lark.expansion import expanded

        return expanded(grammar)

    def refuses_undefined(self, key: str) -> bool:
        return True

    def on_left_recursion(self, facts: RecursionFacts) -> Ruling:
        return takes_left_recursion(self.title)

    def on_conflict(self, facts: ConflictFacts) -> Ruling:
        return need_not_choose(self.title)

    def on_unproductive(self, is_start: bool) -> Ruling:
        return Ruling("warning")


LARK = Lark()
