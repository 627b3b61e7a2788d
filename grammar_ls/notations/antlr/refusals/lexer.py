"""What ANTLR 3 and 4 refuse about lexer rules, modes and channels, taken together."""

from collections import Counter
from collections.abc import Iterator

from grammar_ls.grammar.declarations import Terminal
from grammar_ls.grammar.grammar import Remark
from grammar_ls.grammar.model import END_OF_INPUT, Block, Group, Place, Symbol, walk
from grammar_ls.grammar.nullable import NullableRules
from grammar_ls.graphs import reached
from grammar_ls.notations.antlr.declarations import Channel, LexerRule, Mode
from grammar_ls.notations.tools.refusals import refusal

RESERVED = frozenset(
    ["DEFAULT_MODE", "DEFAULT_TOKEN_CHANNEL", "EOF", "HIDDEN", "MAX_CHAR_VALUE", "MIN_CHAR_VALUE", "MORE", "SKIP"]
)
"""The constants of ANTLR 4's lexers, after which no token, mode or channel may be called."""


class LexerFacts:
    def __init__(self, blocks: tuple[Block, ...], version: int, whole: bool) -> None:
        """`whole` says that every file was found and could be read, so a name that they lack is undefined."""
        self.declared = [(block, entry) for block in blocks for entry in block.declarations]
        self.rules = {e.symbol.key: (block, e) for block, e in reversed(self.declared) if isinstance(e, LexerRule)}
        listed = {entry.symbol.key for _, entry in self.declared if type(entry) is Terminal}
        self.fragments = {name for name, (_, rule) in self.rules.items() if rule.fragment} - listed
        self.tokens = (self.rules.keys() - self.fragments) | listed
        literals = (rule.alternatives[0].items[0] for _, rule in self.rules.values() if rule.literal)
        spelled = Counter((literal.key, literal.text) for literal in literals if isinstance(literal, Symbol))
        self.literals = {key for (key, _), rules in spelled.items() if rules == 1}
        """Those that a parser grammar may write: just one rule spells each in that way."""
        self.nullable = NullableRules({name: rule.alternatives for name, (_, rule) in self.rules.items()})
        corners = {name: [*self.nullable.left_corners(rule.alternatives)] for name, (_, rule) in self.rules.items()}
        self.refusals = [*self._left_recursion(corners.copy())]
        if version == 4:
            self.refusals += [*self._endless_loops(corners), *self._names(whole)]

    def _left_recursion(self, corners: dict[str, list[Symbol]]) -> Iterator[Remark]:
        # What cannot lead to a cycle is peeled off, so that few rules, usually none, are left to search.
        while idle := [name for name, own in corners.items() if not any(symbol.key in corners for symbol in own)]:
            for name in idle:
                del corners[name]
        reported: set[str] = set()
        for name in reversed(corners):
            for symbol in corners[name]:
                if name not in reported and name in (cycle := _beginnings(symbol.key, corners)):
                    reported.update(cycle)
                    message = (
                        f"the lexer rule `{name}` is left-recursive, which ANTLR refuses\nhelp: write it as a loop"
                    )
                    yield refusal(self.rules[name][0], symbol, message)

    def _endless_loops(self, corners: dict[str, list[Symbol]]) -> Iterator[Remark]:
        for block, rule in self.rules.values():
            for loop in walk(rule.alternatives):
                if isinstance(loop, Group) and loop.repeat in ("*", "+"):
                    at_end = any(
                        END_OF_INPUT in _beginnings(s.key, corners)
                        for s in self.nullable.left_corners(loop.alternatives)
                    )
                    if at_end or self.nullable.choice(loop.alternatives):
                        message = f"this loop can match {'`EOF`' if at_end else 'nothing'}, and so would never end"
                        message += "\nhelp: make each round read a character"
                        yield refusal(block, loop, message)

    def _names(self, whole: bool) -> Iterator[Remark]:
        modes = {entry.name for _, entry in self.declared if isinstance(entry, Mode)}
        channels = {entry.name for _, entry in self.declared if isinstance(entry, Channel)}
        filled = {entry.mode for _, entry in self.declared if isinstance(entry, LexerRule) and not entry.fragment}
        for block, entry in self.declared:
            if isinstance(entry, Mode | Channel) and entry.name != "DEFAULT_MODE":
                kind, name = "mode" if isinstance(entry, Mode) else "channel", entry.name
                if name in RESERVED:
                    yield refusal(block, entry, f"ANTLR keeps the name `{name}` for itself\nhelp: choose another")
                elif name in self.tokens or (kind == "channel" and name in modes):
                    other = "token" if name in self.tokens else "mode"
                    yield refusal(block, entry, f"the {kind} `{name}` has the name of a {other}\nhelp: choose another")
                elif kind == "mode" and whole and name not in filled:
                    yield refusal(block, entry, f"the mode `{name}` has no rule that is not a fragment")
            elif isinstance(entry, LexerRule) and whole:
                yield from self._arguments(block, entry, modes, channels)

    def _arguments(self, block: Block, rule: LexerRule, modes: set[str], channels: set[str]) -> Iterator[Remark]:
        for command, argument in rule.commands:
            if argument is None or argument.text.isdecimal():
                continue
            name, place = argument.text, Place.of(block, argument)
            if command.text in ("mode", "pushMode") and name not in (*modes, "DEFAULT_MODE"):
                yield Remark("syntax-error", f"there is no mode `{name}`\nhelp: begin it with `mode {name};`", place)
            elif command.text == "channel" and name not in (*channels, "HIDDEN", "DEFAULT_TOKEN_CHANNEL"):
                message = f"there is no channel `{name}`\nhelp: use `HIDDEN`, or declare it in `channels {{ }}`"
                yield Remark("syntax-error", message, place)
            elif command.text == "type" and name in self.fragments:
                yield Remark("syntax-error", f"`{name}` is a fragment, not a token\nhelp: remove `fragment`", place)


def _beginnings(start: str, corners: dict[str, list[Symbol]]) -> list[str]:
    """A symbol, and all that it can begin with."""
    return reached([start], lambda key: (symbol.key for symbol in corners.get(key, ())))
