"""What the notations of all parser generators share. Each still states its own syntax, names and rulings."""

import re
from collections.abc import Iterable
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from grammar_ls.grammar.declarations import Option, Use
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Block, Rule, Symbol
from grammar_ls.grammar.notation import Notation
from grammar_ls.grammar.rulings import ConflictFacts, Predicates, Ruling

if TYPE_CHECKING:
    from grammar_ls.grammar.lexer import Lexer
    from grammar_ls.notations.imports import Files
    from grammar_ls.notations.tools.code import CodeName

C_NAMES = r"[A-Za-z_][A-Za-z0-9_]*", "ASCII letters, digits and `_`, and does not begin with a digit"


class ToolNotation(Notation):
    native = False
    reader: str
    """The module that has its `read`, below `notations`. It is imported when a file needs it."""
    names: tuple[str, str]
    """A pattern for a legal name, and the same in words."""

    def read(self, text: str, memo: object, path: Path | None) -> tuple[Grammar, object]:
        found: tuple[Grammar, object] = import_module(f"grammar_ls.notations.{self.reader}").read(text, memo, path)
        return found

    def lexer(self, grammar: Grammar) -> "Lexer":
        from grammar_ls.grammar.lexer import pattern_lexer

        return pattern_lexer(grammar.tokens)

    def lr_grammar(self, grammar: Grammar) -> Grammar:
        return grammar

    # Several files. Unless a notation says otherwise, each file stands alone.

    def link(self, grammar: Grammar, files: "Files") -> Grammar:
        """`grammar` with the files that it imports."""
        return grammar

    def importers_near(self, folder: Path) -> Iterable[Path]:
        """The files that could import one from this folder. It may raise OSError."""
        return ()

    def may_import(self, text: str, names: set[str]) -> bool:
        """A quick test of whether a text could import a grammar that has one of these names."""
        return False

    def may_include(self, grammar: Grammar) -> bool:
        """Whether this file, which reads as a native one by itself, could be a part of one of the tool's grammars."""
        return False

    # Names in target-language code. Unless a notation says otherwise, its code names no symbol.

    def code_names(self, file: Grammar, block: Block, symbol: Symbol, is_rule: bool) -> "Iterable[CodeName]":
        """Where the code of a block names a symbol."""
        return ()

    def code_clash(self, file: Grammar, block: Block, symbol: Symbol, word: str) -> bool:
        """Whether `symbol`, if it were called `word`, would be mixed up with a label or variable of the block."""
        return False

    # Names in the grammar

    def name_objection(self, grammar: Grammar, old: str, new: str, is_rule: bool) -> str:
        pattern, wording = self.names
        if not re.fullmatch(pattern, new):
            return f"`{new}` is not a name: a name is made of {wording}"
        if new in self.keywords:
            return f"`{new}` is a keyword of this notation"
        if self.case_marks_tokens and _is_capital(new) != _is_capital(old):
            kind, case = ("token", "a capital") if _is_capital(old) else ("rule", "a small letter")
            return f"in this notation, the name of a {kind} begins with {case}"
        return ""

    def name_clash(self, file: Grammar, name: str) -> str:
        return ""

    def rename_objection(self, file: Grammar, symbol: Symbol, inherits: bool) -> str:
        return ""

    def scope_of(self, key: str) -> str:
        return ""

    def undefined(self, grammar: Grammar, words: list[str]) -> dict[str, str]:
        # Text that could not be read may hold the definition.
        unread = (block for file in (grammar, *grammar.imports) for block in file.faulty if not isinstance(block, Rule))
        names = [] if any(unread) else [word for word in words if word[0].isalpha() or word[0] == "_"]
        return dict.fromkeys(names, "is neither a rule nor a declared token")

    def undefined_uses(self, grammar: Grammar) -> list[tuple[Block, Symbol]]:
        if grammar.lacks or any(file.broken for file in (grammar, *grammar.imports)):
            return []
        return [
            (block, use.symbol)
            for block, use in grammar.declared(Use)
            if (key := use.symbol.key) not in grammar.tokens and key not in grammar.rules and key[0].isalpha()
            if not (isinstance(block, Rule) and is_token_key(key))
        ]

    def missing_file(self, count: int, names: str) -> str:
        return ""

    def options(self, grammar: Grammar, block: Block) -> dict[str, str]:
        found: dict[str, str] = {}
        for option in options_at(grammar, block):
            if option.value or option.name not in found:
                found[option.name] = option.value
        return found

    def settled_in_file(self, facts: ConflictFacts, predicates: Predicates) -> Ruling | None:
        """The ruling on a conflict that the file's own predicates settle."""
        return None if facts.is_open(predicates) else Ruling("hint", f"the file tells {self.title} how to choose here")

    def first_that_fits(self, facts: ConflictFacts, predicates: Predicates) -> Ruling:
        """The ruling of a tool that warns of a conflict, and then takes the first alternative that fits."""
        if facts.repeat:
            return Ruling("warning", f"{self.title} enters it whenever it can")
        if (lost := facts.never_taken(predicates)) is not None:
            return Ruling("error", f"{self.title} could never take alternative {lost + 1}")
        return Ruling("warning", f"{self.title} warns, and takes the first that fits")


def options_at(grammar: Grammar, block: Block) -> list[Option]:
    """The options that the file sets above `block`, and then the block's own."""
    offset = grammar.offset(block)
    above = [option for holder, option in grammar.options if grammar.offset(holder) <= offset]
    return above + [entry for entry in block.declarations if isinstance(entry, Option)]


def is_token_key(key: str) -> bool:
    """Whether a key, less any scope, begins with a capital."""
    return key.rpartition(".")[2][0].isupper()


def _is_capital(name: str) -> bool:
    return name.lstrip("_")[:1].isupper()


def takes_left_recursion(title: str) -> Ruling:
    return Ruling("hint", f"{title}'s parser is not top-down, and takes left recursion")


def need_not_choose(title: str) -> Ruling:
    return Ruling("hint", f"{title}'s parser is not top-down, and need not choose here")
