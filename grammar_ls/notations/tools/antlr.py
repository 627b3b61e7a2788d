"""What ANTLR 2, 3 and 4 have in common. A name that begins with a capital is a token, and any other a rule."""

import re
from abc import abstractmethod
from collections.abc import Callable
from dataclasses import replace
from typing import ClassVar, NamedTuple

from grammar_ls.grammar.grammar import Grammar, Remark
from grammar_ls.grammar.model import (
    END_OF_INPUT,
    Alternative,
    Declaration,
    Extra,
    Group,
    Item,
    Place,
    Rule,
    Symbol,
    TokenSet,
    literal_value,
    mentions,
)
from grammar_ls.notations.tools.reader import Reader, Sequence
from grammar_ls.notations.tools.scanning import NAME, QUOTED, Token, Unreadable

DOWN, UP = "<DOWN>", "<UP>"
"""The tokens that a tree parser sees before and after the children of a node."""

_MODIFIER = re.compile(r"(?:fragment|protected|public|private)\b")
_DOTTED_NAME = re.compile(r"\w+(?:(?:\.|::)\w+)*")
_OPTION_VALUE = re.compile(rf"{QUOTED}|\w+(?:\.\w+)*|\*")
_TREE_OPERATOR = re.compile(r"!|\^(?!\()")
_WILDCARD = re.compile(r"\.(?!\.)")
_SETTLES_LOOP = re.compile(r"greedy=\w+|warnWhenFollowAmbig=false")
_SETTLES_CHOICE = re.compile(r"backtrack=true|generateAmbigWarnings=false|k=(?!1$).+")
_ELEMENT_OPTIONS = re.compile(r"<(?!<)")
_MOST_CLAUSES = 20
"""Before a rule's colon. Each line is tried as a rule's head, so the look ahead must end."""


class Section(NamedTuple):
    """What the header above a rule says about it."""

    kind: str = ""
    """`lexer`, `parser`, `tree`, or nothing for a combined grammar."""
    prefix: str = ""
    """Keeps apart the rules of the classes of one file."""
    has_rules: bool = False
    name: str = ""


class AntlrReader(Reader):
    quotes: ClassVar[str] = "'"
    tree_opening: ClassVar[str]

    @abstractmethod
    def directive(self) -> bool:
        """Take anything at the top level that is no rule."""

    @abstractmethod
    def at_directive(self) -> bool: ...

    @abstractmethod
    def rule_clause(self) -> bool:
        """Take one of this version's own clauses between a rule's name and its colon."""

    @abstractmethod
    def label(self) -> bool:
        """Take the sign that makes the last name a label."""

    @abstractmethod
    def alternative_extra(self, sequence: Sequence) -> bool:
        """Take one of this version's own extras where an item could stand."""

    @abstractmethod
    def token_entry(self) -> None:
        """Take one entry of `tokens { }`."""

    @property
    def section(self) -> Section:
        return self.state or Section()

    def statement(self) -> None:
        if self.directive():
            return
        modifier = self._modifier()
        name = self.expect(NAME, "a rule")
        if name.text[0].isupper():
            self._lexer_rule(self.symbol(name), modifier)
        else:
            self.name = self.symbol(name)
            self.state = self.section._replace(has_rules=True)
            self.body = self._rule_body()

    def _modifier(self) -> Token | None:
        found = None
        with self.looking_ahead():
            found = self.take(_MODIFIER)
            found = found if self.peek(NAME) else None
        self.end = found.end if found else self.end
        return found

    def _lexer_rule(self, name: Symbol, modifier: Token | None) -> None:
        self.head_end = name.end
        self.declare("token", name)
        body = self._rule_body()
        literal = None if modifier else self.sole_literal(body)
        kind, start = "alias" if literal else "token", modifier.start if modifier else name.start
        self.declarations[0] = Declaration(kind, name, literal or "", start, self.end)
        self.declarations = [entry for entry in self.declarations if entry.kind != "option"]
        self.use(*mentions(body))

    def sole_literal(self, body: tuple[Alternative, ...]) -> str | None:
        """The literal that is the same terminal as a lexer rule with this body."""
        first = body[0].items[0] if len(body) == len(body[0].items) == 1 else None
        return first.key if isinstance(first, Symbol) and literal_value(first.key) else None

    def use(self, *symbols: Symbol) -> None:
        names = [symbol for symbol in symbols if NAME.match(symbol.key)]
        self.declarations += [Declaration("use", name, "", name.start, name.end) for name in names]

    def _rule_body(self) -> tuple[Alternative, ...]:
        self.extras += self._rule_clauses(lambda: self.declarations.extend(self.options()))
        colon = self.expect(":")
        self.head_end = colon.end
        settled = any(_SETTLES_CHOICE.fullmatch(entry.value) for entry in self.declarations)
        body = self.alternatives(colon.start)
        self.end_rule()
        return _resolved(body) if settled else body

    def _rule_clauses(self, take_options: Callable[[], object]) -> list[Extra]:
        extras: list[Extra] = []
        while len(extras) < _MOST_CLAUSES:
            start = self.start
            if self.take("!"):
                kind = "tree operator"
            elif self.argument():
                kind = "argument"
            elif self.take("returns") or self.take("locals"):
                self.require(self.argument(), "`[`")
                kind = "argument"
            elif self.take("throws"):
                self.names()
                kind = "action"
            elif self.at_block("options"):
                take_options()
                kind = "option"
            elif self.rule_clause():
                kind = "action"
            else:
                break
            extras.append(Extra(kind, start, self.end))
        return extras

    def at_statement(self) -> bool:
        return self.at_directive() or self.at_rule()

    def at_rule(self) -> bool:
        self._modifier()
        if not self.take(NAME):
            return False
        self._rule_clauses(lambda: self.take("options") and self.code())
        return bool(self.peek(":"))

    def at_next_statement(self) -> bool:
        """Inside a rule: its `;` is missing, and another statement begins."""
        return self.first_on_line and self.sees_statement()

    def symbol(self, token: Token) -> Symbol:
        symbol = super().symbol(token)
        if token.text == "EOF":
            return symbol._replace(key=END_OF_INPUT)
        if self.section.kind == "tree" and token.text in ("DOWN", "UP") and self.tree_opening == "^(":
            return symbol._replace(key=f"<{token.text}>")
        prefix = "" if token.text[0].isupper() else self.section.prefix
        return symbol._replace(key=prefix + symbol.key) if prefix else symbol

    def skip(self) -> Symbol | None:
        return None if self.argument() else super().skip()

    def require(self, token: Token | None, description: str) -> Token:
        if not token:
            raise self.expected(description)
        return token

    def argument(self) -> Token | None:
        return self.code("[", "]", QUOTED)

    def names(self) -> None:
        self.expect(_DOTTED_NAME, "a name")
        while self.take(","):
            self.expect(_DOTTED_NAME, "a name")

    def at_block(self, word: str) -> bool:
        """`word {` is next. Without the brace, the word is an ordinary name."""
        if self.peek(word):
            with self.looking_ahead():
                return bool(self.take(word) and self.peek("{"))
        return False

    def options(self) -> list[Declaration]:
        self.expect("options")
        self.expect("{")
        found = []
        while not self.take("}"):
            if self.at_next_statement():
                raise self.missing("expected `}` to end the options")
            name = self.expect(NAME, "an option or `}`")
            self.expect("=")
            value = self.code() or self.expect(_OPTION_VALUE, "a value")
            while self.take("..") or self.take("|"):
                self.expect(_OPTION_VALUE, "a character")
            self.expect(";")
            text = value.text.strip("'\"")
            found.append(Declaration("option", None, f"{name.text}={text}", value.start, value.end))
        return found

    def tokens(self) -> None:
        self.expect("tokens")
        self.expect("{")
        while not self.take("}"):
            if self.at_next_statement():
                raise self.missing("expected `}` to end the tokens")
            self.token_entry()

    def token_name(self) -> None:
        """Take `NAME` or `NAME = 'text'`."""
        name = self.symbol(self.expect(NAME, "a token or `}`"))
        self.declare("token", name)
        if self.take("="):
            literal = self.literal(self.require(self.string(self.quotes), "a quoted literal"))
            self.declarations.pop()
            self.declare("alias", name, literal.key)

    def element_options(self) -> Token | None:
        return self.code("<", ">", QUOTED) if self.peek(_ELEMENT_OPTIONS) else None

    def element(self, sequence: Sequence) -> bool:
        if action := self.code():
            predicate = self.slice(action.end, action.end + 1) == "?" and self.take("?")
            if predicate:
                self.take("=>")
                self.element_options()
                sequence.resolved |= not sequence.items
            return sequence.extra("predicate" if predicate else "action", action._replace(end=self.end))
        if self.alternative_extra(sequence):
            return True
        if self.peek(NAME) and self.at_next_statement():
            return False
        labelled = self._labels(sequence)
        start = self.start
        item = self.atom(sequence)
        if item is None:
            if labelled:
                raise self.expected("a symbol after the label")
            return False
        if self.take("=>"):
            self.use(*mentions((Alternative((item,), start, self.end, -1),)))
            sequence.resolved |= not sequence.items
            return sequence.extra("predicate", Token("", start, self.end))
        self._decorations(sequence, item)
        sequence.items.append(self.postfix(item))
        sequence.extra("tree operator", self.take(_TREE_OPERATOR))
        return True

    def _labels(self, sequence: Sequence) -> bool:
        before = end = self.end
        while (name := self.take(NAME)) and self.label():
            end = self.end
            sequence.extra("label", name._replace(end=end))
        self.end = end
        return end > before

    def _decorations(self, sequence: Sequence, item: Item) -> None:
        takes_arguments = isinstance(item, Symbol) and literal_value(item.key) is None
        while (
            sequence.extra("tree operator", self.take(_TREE_OPERATOR))
            or sequence.extra("option", self.element_options())
            or (takes_arguments and sequence.extra("argument", self.argument()))
        ):
            pass

    def atom(self, sequence: Sequence) -> Item | None:
        if opening := self.take("("):
            return self._subrule(opening)
        if self.tree_opening and (opening := self.take(self.tree_opening)):
            sequence.extra("tree pattern", opening)
            return self._tree(opening)
        if sign := self.take("~"):
            return self._complement(sign, sequence)
        if sign := self.take(_WILDCARD):
            return TokenSet(self._tree_edges(sign.end), True, sign.start, sign.end)
        first = self.terminal_or_rule()
        if first and self.take(".."):
            last = self.terminal_or_rule()
            if not last:
                raise self.expected("the end of the range")
            return TokenSet((first, last), False, first.start, last.end)
        return first

    def terminal_or_rule(self) -> Symbol | None:
        if token := self.take(NAME):
            return self.symbol(token)
        token = self.string(self.quotes)
        return self.literal(token) if token else None

    def _tree_edges(self, at: int) -> tuple[Symbol, ...]:
        """What a wildcard never matches."""
        return (Symbol(DOWN, DOWN, at, at), Symbol(UP, UP, at, at)) if self.may_have_trees() else ()

    def may_have_trees(self) -> bool:
        return self.section.kind == "tree"

    def _complement(self, sign: Token, sequence: Sequence) -> TokenSet:
        inner = None if self.peek("~") else self.atom(sequence)
        if inner is None:
            raise self.expected("a token or a set of tokens")
        members = tuple(mentions((Alternative((inner,), inner.start, inner.end, -1),)))
        return TokenSet(members + self._tree_edges(self.end), True, sign.start, self.end)

    def _subrule(self, opening: Token) -> Group:
        options, prelude = self._prelude()
        group = self.group(opening, ")")
        if not prelude:
            return group
        first, *rest = group.alternatives
        alternatives = (first._replace(extras=(prelude, *first.extras), start=prelude.start), *rest)
        settled = any(map(_SETTLES_CHOICE.fullmatch, options))
        return group._replace(
            alternatives=_resolved(alternatives) if settled else alternatives,
            resolved=settled or any(map(_SETTLES_LOOP.fullmatch, options)),
        )

    def _prelude(self) -> tuple[set[str], Extra | None]:
        """Take `options { } { } :` at the start of a subrule."""
        before, start = self.end, self.start
        options = {entry.value for entry in self.options()} if self.at_block("options") else None
        while self.take("@"):
            self.expect(NAME, "the name of an action")
            self.require(self.code(), "`{`")
        self.code()
        if self.take(":"):
            return options or set(), Extra("action" if options is None else "option", start, self.end)
        if options is not None:
            raise self.expected("`:` after the options")
        self.end = before
        return set(), None

    def _tree(self, opening: Token) -> Group:
        """A tree pattern is its root, then its children between DOWN and UP."""
        group = self.group(opening, ")")
        pattern, *others = group.alternatives
        if others:
            raise Unreadable("expected `)`: a tree pattern has no alternatives", others[0].bar, others[0].bar + 1)
        if not pattern.items:
            raise Unreadable("expected the root of the tree", opening.start, opening.end)
        root, *children = pattern.items
        if children:
            down, up = Symbol(DOWN, DOWN, root.end, root.end), Symbol(UP, UP, pattern.end, pattern.end)
            pattern = pattern._replace(items=(root, down, *children, up))
        extras = (Extra("tree pattern", opening.start, opening.end), *pattern.extras)
        return group._replace(alternatives=(pattern._replace(extras=extras),))

    def after_rule(self) -> None:
        start = None
        with self.looking_ahead():  # An open comment that follows is no fault of this rule.
            start = self.start
        if start is not None and self.handlers():
            self.extras.append(Extra("exception handler", start, self.end))

    def finish(self, grammar: Grammar) -> Grammar:
        if len(grammar.rules) == len(grammar.definitions):
            return grammar
        remarks = []
        seen: set[str] = set()
        for block in grammar.blocks:
            if any(entry.value.startswith("class=") for entry in block.declarations):
                seen = set()
            elif isinstance(block, Rule) and not block.broken:
                if block.name.key in seen:
                    message = f"`{block.name.text}` is already defined; ANTLR wants all its alternatives in one rule"
                    remarks.append(Remark("syntax-error", message, Place(block, block.name.start, block.name.end)))
                seen.add(block.name.key)
        return replace(grammar, remarks=tuple(remarks))

    def handlers(self) -> bool:
        """Take `catch [ ] { }` and `finally { }`."""
        before = self.end
        while self.take("catch"):
            self.require(self.argument(), "`[`")
            self.require(self.code(), "`{`")
        if self.at_block("finally"):
            self.take("finally")
            self.code()
        return self.end > before


def _resolved(alternatives: tuple[Alternative, ...]) -> tuple[Alternative, ...]:
    return tuple(alternative._replace(resolved=True) for alternative in alternatives)
