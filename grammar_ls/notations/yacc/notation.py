"""What yacc and its kin allow and resolve."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Block, Symbol
from grammar_ls.grammar.notation import Syntax
from grammar_ls.grammar.rulings import ConflictFacts, RecursionFacts, Ruling
from grammar_ls.notations.tools.notation import C_NAMES, ToolNotation, need_not_choose, takes_left_recursion
from grammar_ls.notations.yacc.declarations import Nonterminal, PrecedenceUse, TokenCode

if TYPE_CHECKING:
    from grammar_ls.notations.tools.code import CodeName

_DIRECTIVES = "token start type nterm left right nonassoc precedence prec empty union define expect"


class Yacc(ToolNotation):
    name = title = "yacc"
    reader = "yacc.reader"
    bottom_up = True
    ordered = False
    suffixes = (".g", ".y", ".yy")
    syntax = Syntax(
        rule_keyword="",
        arrow=None,
        group="",
        bracketed="",
        padded=False,
        bare_postfix=True,
        glued=False,
        wraps=False,
        empty="/* empty */",
        empty_keyword="%empty",
        end_keyword="",
        comments=("/*", "//"),
        token_line="%token {}",
        directives=dict.fromkeys(_DIRECTIVES.split(), ""),
    )
    names = r"[A-Za-z_](?:[A-Za-z0-9_]|[.-](?=\w))*", C_NAMES[1]
    keywords = frozenset(["error"])
    case_marks_tokens = False

    def undefined(self, grammar: Grammar, words: list[str]) -> dict[str, str]:
        # Jison and Syntax take any other name for a token.
        declares = words and grammar.tokens.keys() - {"error"} and "%lex" not in grammar.text.split()
        return super().undefined(grammar, words) if declares else {}

    def lr_grammar(self, grammar: Grammar) -> Grammar:
        from grammar_ls.notations.yacc.bison import with_midrule_actions

        return with_midrule_actions(grammar)

    def code_names(self, file: Grammar, block: Block, symbol: Symbol, is_rule: bool) -> "Iterable[CodeName]":
        from grammar_ls.notations.yacc.code_names import code_names

        return code_names(file, block, symbol, is_rule)

    def code_clash(self, file: Grammar, block: Block, symbol: Symbol, word: str) -> bool:
        from grammar_ls.notations.tools.code import labels
        from grammar_ls.notations.yacc.code_names import references

        return word in labels(block) or any(references(block, word))

    def rename_objection(self, file: Grammar, symbol: Symbol, inherits: bool) -> str:
        if any(entry.code == 0 and entry.symbol.key == symbol.key for _, entry in file.declared(TokenCode)):
            return f"`{symbol.text}` is the end of input"
        return ""

    def refuses_undefined(self, key: str) -> bool:
        """Of yacc's kin, only some do."""
        return False

    def undefined_uses(self, grammar: Grammar) -> list[tuple[Block, Symbol]]:
        return []

    def on_left_recursion(self, facts: RecursionFacts) -> Ruling:
        return takes_left_recursion(self.title)

    def on_conflict(self, facts: ConflictFacts) -> Ruling:
        if facts.nullable:
            return Ruling("warning", "yacc reports a conflict too, and takes the first way")
        return need_not_choose(self.title)

    def on_unproductive(self, is_start: bool) -> Ruling | None:
        return None if is_start else Ruling("warning")


class Bison(Yacc):
    """yacc, where the file is evidently for Bison or the original yacc, which want every token declared."""

    def undefined(self, grammar: Grammar, words: list[str]) -> dict[str, str]:
        declared = {entry.symbol.key for _, entry in grammar.declared(Nonterminal, PrecedenceUse)} if words else ()
        return ToolNotation.undefined(self, grammar, [word for word in words if word not in declared])

    def refuses_undefined(self, key: str) -> bool:
        return True


YACC, BISON = Yacc(), Bison()
