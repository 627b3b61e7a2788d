"""What ANTLR 2, 3 and 4 allow and resolve."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from grammar_ls.grammar.declarations import Use
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Block, Rule, Symbol, mentions
from grammar_ls.grammar.notation import Syntax
from grammar_ls.grammar.occurrences import blocks_that_may_hold
from grammar_ls.grammar.rulings import ConflictFacts, Predicates, RecursionFacts, Ruling
from grammar_ls.notations.tools.notation import ToolNotation, is_token_key, options_at

if TYPE_CHECKING:
    from grammar_ls.grammar.lexer import Lexer
    from grammar_ls.notations.imports import Files
    from grammar_ls.notations.tools.code import CodeName

_SYNTAX = Syntax(
    rule_keyword="",
    arrow=":",
    group="(",
    bracketed="",
    padded=False,
    bare_postfix=True,
    glued=False,
    wraps=True,
    empty="",
    empty_keyword="",
    end_keyword="EOF",
    comments=("//",),
    token_line="",
    directives={},
)
_KEYWORDS = "EOF catch options private protected public returns throws tokens"
_JAVA = """abstract assert boolean break byte case char class const continue default do double else enum extends false
final float for goto if implements instanceof int interface long native new null package return short static strictfp
super switch synchronized this throw transient true try void volatile while"""
_PREDICATES = Predicates(greedy_beats_empty=True, on_either=False, enter="?*", hoisted=False)


class _Antlr(ToolNotation):
    bottom_up = False
    ordered = False
    suffixes = (".g", ".g4", ".g3")
    syntax = _SYNTAX
    names = r"[A-Za-z][A-Za-z0-9_]*", "ASCII letters, digits and `_`, and begins with a letter"
    case_marks_tokens = True
    names_methods = True
    """A rule's name becomes that of a method, as it stands."""

    def link(self, grammar: Grammar, files: "Files") -> Grammar:
        from grammar_ls.notations.antlr.imports import link

        return link(grammar, files)

    def importers_near(self, folder: Path) -> Iterable[Path]:
        """Any grammar of a Maven project may import one from its folder `imports`."""
        library = folder.name == "imports" and folder.parent.name.startswith("antlr")
        return folder.parent.rglob("*") if library else folder.iterdir()

    def may_import(self, text: str, names: set[str]) -> bool:
        named = rf"\b(?:{'|'.join(map(re.escape, names))})(?:Lexer|Parser)?\b"
        return any(word in text for word in ("import", "Vocab", "extends")) and bool(re.search(named, text))

    def code_names(self, file: Grammar, block: Block, symbol: Symbol, is_rule: bool) -> "Iterable[CodeName]":
        from grammar_ls.notations.antlr.code_names import code_names

        return code_names(file, block, symbol, is_rule)

    def code_clash(self, file: Grammar, block: Block, symbol: Symbol, word: str) -> bool:
        from grammar_ls.notations.antlr.code_names import clashes

        return clashes(file, block, symbol, word)

    def name_objection(self, grammar: Grammar, old: str, new: str, is_rule: bool) -> str:
        objection = super().name_objection(grammar, old, new, is_rule)
        java = all(option.value == "Java" for _, option in grammar.options if option.name == "language")
        if not objection and self.names_methods and is_rule and java and new in _JAVA.split():
            return f"`{new}` is a keyword of Java, in which ANTLR makes a method of each rule"
        return objection

    def name_clash(self, file: Grammar, name: str) -> str:
        """No label anywhere may be called like a rule or a token."""
        from grammar_ls.notations.tools.code import labels

        rules = (block for block in blocks_that_may_hold(file, name) if isinstance(block, Rule))
        return next((f"`{name}` is already a label in `{own.name.text}`" for own in rules if name in labels(own)), "")

    def undefined_uses(self, grammar: Grammar) -> list[tuple[Block, Symbol]]:
        """A lexer rule that uses a parser rule has an error of its own."""
        uses = super().undefined_uses(grammar)
        return [
            (block, use) for block, use in uses if self is ANTLR2 or isinstance(block, Rule) or is_token_key(use.key)
        ]

    def undefined(self, grammar: Grammar, words: list[str]) -> dict[str, str]:
        words = [*super().undefined(grammar, words)]
        # A later class of an ANTLR 2 file may inherit a rule, which then has no class in its key.
        inherited = {word for word in words if grammar.imports and word.rpartition(".")[2] in grammar.rules}
        rules = [word for word in words if not (is_token_key(word) or word in inherited or "rules" in grammar.lacks)]
        tokens = [word for word in words if is_token_key(word)] if self.knows_its_tokens(grammar) else []
        if tokens:
            implied = {symbol.key for file in grammar.imports if not file.gives_rules for symbol in _named_in(file)}
            tokens = [word for word in tokens if word not in implied]
        no_token = "has no lexer rule, and no `tokens` section declares it"
        return dict.fromkeys(rules, "has no rule") | dict.fromkeys(tokens, no_token)

    def knows_its_tokens(self, grammar: Grammar) -> bool:
        """ANTLR defines a token wherever one is used. That is a mistake only if there is a lexer that lacks it."""
        combined = any((option.name, option.value) == ("class", "") for _, option in grammar.options)
        return "tokens" not in grammar.lacks and (combined or any(not file.gives_rules for file in grammar.imports))

    def refuses_undefined(self, key: str) -> bool:
        return not is_token_key(key)

    def on_unproductive(self, is_start: bool) -> Ruling:
        return Ruling("warning")

    def looks_further(self) -> Ruling:
        return Ruling("hint", f"it needs more than one token here, and {self.title} looks further ahead")


def _named_in(file: Grammar) -> Iterator[Symbol]:
    for rule in file.definitions:
        yield from mentions(rule.alternatives)
    yield from (use.symbol for _, use in file.declared(Use))


class Antlr2(_Antlr):
    name, title = "antlr2", "ANTLR 2"
    reader = "antlr.antlr2"
    syntax = _SYNTAX._replace(padded=True, bare_postfix=False)
    keywords = frozenset(f"{_KEYWORDS} class exception extends header lexclass Lexer Parser TreeParser".split())

    def name_clash(self, file: Grammar, name: str) -> str:
        return ""

    def rename_objection(self, file: Grammar, symbol: Symbol, inherits: bool) -> str:
        # Which class inherits which rule is not followed that closely.
        namesakes = (key for key in file.rules if key != symbol.key and key.rpartition(".")[2] == symbol.text)
        if inherits and any(namesakes):
            return f"several classes have a rule `{symbol.text}`, and one may inherit it from another"
        return ""

    def scope_of(self, key: str) -> str:
        """The rules of a later class in a file have its name in their keys."""
        return key[: key.rfind(".") + 1]

    def knows_its_tokens(self, grammar: Grammar) -> bool:
        return False

    def options(self, grammar: Grammar, block: Block) -> dict[str, str]:
        """Each class has its own, but one that extends another begins with that one's."""
        found: dict[str, str] = {}
        for option in options_at(grammar, block):
            if option.name == "class":
                found = {} if option.value else found or self._inherited(grammar)
            if option.value or option.name not in found:
                found[option.name] = option.value
        return found

    def _inherited(self, grammar: Grammar) -> dict[str, str]:
        found: dict[str, str] = {}
        for other in reversed(grammar.imports):
            if other.gives_rules and other.definitions:
                found |= {name: value for name, value in self.options(other, other.definitions[0]).items() if value}
        return found

    def on_left_recursion(self, facts: RecursionFacts) -> None:
        return None

    def on_conflict(self, facts: ConflictFacts) -> Ruling:
        predicates = _PREDICATES._replace(enter="?")
        if settled := self.settled_in_file(facts, predicates):
            return settled
        written = facts.options.get("k", "1")
        k = int(written) if written.isdecimal() and len(written) < 6 and facts.options.get("class") != "tree" else 1
        if k <= 1:
            return Ruling("warning", "ANTLR 2 warns, and takes the first way that fits")
        remains = facts.remains_with(k, predicates)
        if remains is None:
            return Ruling("hint", f"ANTLR 2 looks {k} tokens ahead, which is too much to check in this grammar")
        if remains:
            return Ruling("warning", f"ANTLR 2 warns even with `k = {k}`, and takes the first way that fits")
        return Ruling("hint", f"it needs more than one token here, and ANTLR 2 has enough with `k = {k}`")


class _WithLexer(_Antlr):
    """The versions whose lexer rules are run."""

    version: int

    def lexer(self, grammar: Grammar) -> "Lexer":
        from grammar_ls.notations.antlr.lexer.rules import antlr_lexer

        return antlr_lexer(grammar, self.version)


class Antlr3(_WithLexer):
    name, title, version = "antlr3", "ANTLR 3", 3
    reader = "antlr.antlr3"
    keywords = frozenset(f"{_KEYWORDS} DOWN EOR UP finally fragment grammar import lexer parser scope tree".split())

    def on_left_recursion(self, facts: RecursionFacts) -> Ruling | None:
        advice = "ANTLR 4 would take it, so write `// %notation antlr4` if the file is meant for that"
        return Ruling("error", advice) if facts.is_direct() else None

    def on_conflict(self, facts: ConflictFacts) -> Ruling:
        if settled := self.settled_in_file(facts, _PREDICATES._replace(on_either=True)):
            return settled
        if facts.options.get("backtrack") == "true":
            return Ruling("hint", "it needs more than one token here, and ANTLR 3 backtracks if need be")
        if facts.options.get("k") != "1" and not facts.nullable:
            return self.looks_further()
        hoisting = _PREDICATES._replace(on_either=True, hoisted=True)
        if not facts.is_open(hoisting):
            return Ruling("hint", "a predicate in another rule tells ANTLR 3 how to choose here")
        if facts.repeat and facts.never_taken(hoisting) is not None:
            return Ruling("error", "ANTLR 3 would always enter it")
        return self.first_that_fits(facts, hoisting)


class Antlr4(_WithLexer):
    name, title, version = "antlr4", "ANTLR 4", 4
    reader = "antlr.antlr4"
    names = r"[^\W\d_]\w*", "letters, digits and `_`, and begins with a letter"
    keywords = frozenset(f"{_KEYWORDS} channels finally fragment grammar import lexer locals mode parser".split())
    names_methods = False
    ordered = True

    def name_objection(self, grammar: Grammar, old: str, new: str, is_rule: bool) -> str:
        from grammar_ls.notations.antlr.refusals.lexer import RESERVED

        reserved = f"ANTLR keeps the name `{new}` for itself" if new in RESERVED else ""
        return super().name_objection(grammar, old, new, is_rule) or reserved

    def name_clash(self, file: Grammar, name: str) -> str:
        from grammar_ls.notations.antlr.declarations import Channel, Mode
        from grammar_ls.notations.antlr.labels import alternative_labels

        for kind, word in ((Mode, "mode"), (Channel, "channel")):
            if any(entry.name == name for _, entry in file.declared(kind)):
                return f"`{name}` is already the name of a {word}"
        # The class that ANTLR makes of a rule has a capital, like that of a label.
        for rule in file.definitions if name[0].islower() else ():
            for label in alternative_labels(rule):
                if label.text in (name, name[0].upper() + name[1:]):
                    return f"`{name}` would clash with the label `{label.text}` in `{rule.name.text}`"
        return super().name_clash(file, name)

    def on_left_recursion(self, facts: RecursionFacts) -> Ruling:
        if facts.is_direct():
            return Ruling("hint", "ANTLR 4 turns direct left recursion into a loop")
        return Ruling("error", "ANTLR 4 takes only alternatives that begin with the rule's own name and then go on")

    def on_conflict(self, facts: ConflictFacts) -> Ruling | None:
        if facts.nullable and facts.repeat:
            return None if facts.repeat == "*" else Ruling("warning")
        return self.settled_in_file(facts, _PREDICATES) or self.looks_further()


ANTLR2, ANTLR3, ANTLR4 = Antlr2(), Antlr3(), Antlr4()
