"""What stands inside a rule of ANTLR 2, 3 or 4: symbols, labels, subrules, options, predicates and tree patterns."""

import re
from abc import abstractmethod
from typing import ClassVar, NamedTuple

from grammar_ls.grammar.declarations import Option, Use
from grammar_ls.grammar.model import (
    END_OF_INPUT,
    Alternative,
    Extra,
    Group,
    Item,
    Symbol,
    TokenSet,
    literal_value,
    mentions,
)
from grammar_ls.notations.pieces import Unreadable
from grammar_ls.notations.tools.reader import Reader, Sequence
from grammar_ls.notations.tools.scanning import NAME, QUOTED, Token

DOWN, UP = "<DOWN>", "<UP>"
"""The tokens that a tree parser sees before and after the children of a node."""

_OPTION_VALUE = re.compile(rf"{QUOTED}|\w+(?:\.\w+)*|\*")
_TREE_OPERATOR = re.compile(r"!|\^(?!\()")
_WILDCARD = re.compile(r"\.(?!\.)")
_SETTLES_LOOP = re.compile(r"greedy=\w+|warnWhenFollowAmbig=false")
SETTLES_CHOICE = re.compile(r"backtrack=true|generateAmbigWarnings=false|k=(?!1$).+")
_END_OF_ALTERNATIVE = re.compile(r"[|;)]")
_SYMBOL = re.compile(rf"{NAME.pattern}|(?='){QUOTED}")
_AFTER_BARE_SYMBOL = re.compile(r"[\w'|;()]")
_ELEMENT_OPTIONS = re.compile(r"<(?!<)")


class Section(NamedTuple):
    """What the header above a rule says about it."""

    kind: str = ""
    """`lexer`, `parser`, `tree`, or nothing for a combined grammar."""
    prefix: str = ""
    """Begins the key of each rule, to keep apart the classes of one ANTLR 2 file."""
    has_rules: bool = False
    name: str = ""
    mode: str = ""
    """The mode of the lexer, in ANTLR 4."""


class ElementReader(Reader):
    quotes: ClassVar[str] = "'"
    tree_opening: ClassVar[str]

    @abstractmethod
    def label(self) -> bool:
        """Take the sign that makes the last name a label."""

    @abstractmethod
    def alternative_extra(self, sequence: Sequence) -> bool:
        """Take one of this version's own extras where an item could stand."""

    @property
    def section(self) -> Section:
        return self.state or Section()

    @property
    def in_lexer_body(self) -> bool:
        return self.name is None and self.head_end > 0

    def use(self, *symbols: Symbol) -> None:
        names = [symbol for symbol in symbols if NAME.match(symbol.key)]
        self.declarations += [Use(name.start, name.end, name) for name in names]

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

    def at_block(self, word: str) -> bool:
        """`word {` is next. Without the brace, the word is an ordinary name."""
        if self.peek(word):
            with self.looking_ahead():
                return bool(self.take(word) and self.peek("{"))
        return False

    def options(self) -> list[Option]:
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
            found.append(Option(value.start, value.end, name.text, text))
        return found

    def element_options(self) -> Token | None:
        return self.code("<", ">", QUOTED) if self.peek(_ELEMENT_OPTIONS) else None

    def element(self, sequence: Sequence) -> bool:
        """Most elements are bare symbols, so a short way for those is tried first."""
        if self.peek(_END_OF_ALTERNATIVE):
            return False
        before = self.end
        if (token := self.peek(_SYMBOL)) and token.text != "exception":
            is_name = token.text[0] != "'"
            if is_name and self.at_next_statement():
                return False
            self.end = token.end
            if self.peek(_AFTER_BARE_SYMBOL):
                sequence.items.append(self.symbol(token) if is_name else self.literal(token))
                return True
            self.end = before
        return self._any_element(sequence)

    def _any_element(self, sequence: Sequence) -> bool:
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
            return sequence.extra("syntactic predicate", Token("", start, self.end))
        self._suffixes(sequence, item)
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

    def _suffixes(self, sequence: Sequence, item: Item) -> None:
        """Take the tree operators, options and arguments after an item."""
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
            return self.character_range(first, last)
        return first

    def character_range(self, first: Symbol, last: Symbol) -> Item:
        if self.in_lexer_body and first.text[0] == last.text[0] == "'":
            text = f"{first.text}..{last.text}"
            return Symbol(text, text, first.start, last.end)
        return TokenSet((first, last), False, first.start, last.end)

    def terminal_or_rule(self) -> Symbol | None:
        if token := self.take(NAME):
            return self.symbol(token)
        token = self.string(self.quotes)
        return self.literal(token) if token else None

    def _tree_edges(self, at: int) -> tuple[Symbol, ...]:
        """DOWN and UP in a tree grammar, which a wildcard never matches."""
        return (Symbol(DOWN, DOWN, at, at), Symbol(UP, UP, at, at)) if self.may_have_trees() else ()

    def may_have_trees(self) -> bool:
        return self.section.kind == "tree"

    def _complement(self, sign: Token, sequence: Sequence) -> TokenSet:
        inner = None if self.peek("~") else self.atom(sequence)
        if inner is None:
            raise self.expected("a token or a set of tokens")
        self.check_complement(inner)
        members = tuple(mentions((Alternative((inner,), inner.start, inner.end, -1),)))
        return TokenSet(members + self._tree_edges(self.end), True, sign.start, self.end)

    def check_complement(self, operand: Item) -> None:
        """Note what this version refuses after `~`."""
        return

    def _subrule(self, opening: Token) -> Group:
        options, head = self._subrule_head()
        group = self.group(opening, ")")
        if not head:
            return group
        first, *rest = group.alternatives
        alternatives = (first._replace(extras=(head, *first.extras), start=head.start), *rest)
        settled = any(map(SETTLES_CHOICE.fullmatch, options))
        return group._replace(
            alternatives=resolved(alternatives) if settled else alternatives,
            resolved=settled or any(map(_SETTLES_LOOP.fullmatch, options)),
        )

    def _subrule_head(self) -> tuple[set[str], Extra | None]:
        """Take `options { } { } :` at the start of a subrule."""
        before, start = self.end, self.start
        options = {f"{own.name}={own.value}" for own in self.options()} if self.at_block("options") else None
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


def resolved(alternatives: tuple[Alternative, ...]) -> tuple[Alternative, ...]:
    return tuple(alternative._replace(resolved=True) for alternative in alternatives)
