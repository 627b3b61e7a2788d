"""Split an input into the grammar's own terminals."""

import re
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

from grammar_ls.analysis.cfg import END, UNKNOWN, Cfg
from grammar_ls.budget import Budget, OutOfSteps
from grammar_ls.caching import cached_per_object
from grammar_ls.grammar.characters import LAST_CHARACTER, Chars
from grammar_ls.grammar.lexer import Lexer, Text, TokenRule
from grammar_ls.parsers.lexing.dfa import Dfa, Matcher, State
from grammar_ls.parsers.lexing.nfa import Nfa
from grammar_ls.parsers.lexing.patterns import PatternError
from grammar_ls.parsers.lexing.rules import scanner_rules
from grammar_ls.parsers.result import CannotRun, Token
from grammar_ls.text.characters import INVISIBLE

Starts = dict[tuple[str, int | None], list[tuple[State, bool]]]
"""For a mode and a set of terminals that can come: the states to try in turn, and whether to try each on a space."""

_STEPS_FOR_A_MESSAGE = 100_000
_EMPTY = ("ε", "ϵ", "λ")
_UNKNOWN_TEXT = re.compile(r"(?s)\w{1,40}|.")
_LAST_WORD = re.compile(r"(\S{1,5})\s*\Z")


@dataclass(frozen=True)
class Scanner:
    """A lexer bound to the terminals of a grammar. Equal scanners split every text in the same way."""

    lexer: Lexer
    """With a rule for each terminal that input can spell."""
    symbols: tuple[int, ...]
    """The terminal of each rule: UNKNOWN if it has none."""
    bits: tuple[int, ...]
    """The same, each as a set."""
    spellings: dict[str, int] = field(hash=False)
    """Every name and literal of a terminal. Unless the lexer is complete, they count where no rule matches."""
    names: frozenset[str]
    """Those of the spellings that are no literals."""
    ends: tuple[str, ...]
    """What an input may end with, where the rules themselves write the end of input."""

    @property
    def notes(self) -> tuple[str, ...]:
        return self.lexer.notes

    @property
    def contextual(self) -> bool:
        return self.lexer.contextual

    @property
    def complete(self) -> bool:
        return self.lexer.complete

    @cached_property
    def nfa(self) -> Nfa:
        try:
            return Nfa(self.lexer.rules, self.lexer.fragments)
        except PatternError as error:
            raise CannotRun(f"a pattern cannot be read: {error}") from None

    def is_character(self, number: int) -> bool:
        """Whether a rule gives a token of just one character."""
        body = self.lexer.rules[number].body
        one = isinstance(body, Chars) or (isinstance(body, Text) and len(body.value) == 1)
        return one and self.lexer.rules[number].action == "token"

    def is_negated_class(self, number: int) -> bool:
        body = self.lexer.rules[number].body
        return isinstance(body, Chars) and any(last == LAST_CHARACTER for _, last in body.ranges)

    def stream(self, text: str, budget: Budget) -> "TokenStream":
        return TokenStream(self, text, Dfa(self.nfa, budget), {})

    def scan(self, text: str, budget: Budget, recover: bool = False) -> list[Token]:
        """The tokens, without regard to context. Unless it is to `recover`, it stops at text that is no token."""
        tokens, stream = [], self.stream(text, budget)
        while token := stream.next():
            tokens.append(token)
            if token.symbol == UNKNOWN and not recover:
                break
        return tokens

    def unused_token(self, text: str) -> str | None:
        """The name of the lexer rule that matches all of a text, if the grammar has no terminal for it."""
        dfa = Dfa(self.nfa, Budget(_STEPS_FOR_A_MESSAGE))
        with suppress(OutOfSteps):
            number, end = Matcher(dfa, text).match(dfa.start(range(len(self.symbols))), 0)
            if number is not None and end == len(text) and self.symbols[number] == UNKNOWN:
                return self.lexer.rules[number].key if self.lexer.rules[number].action == "token" else None
        return None

    def by_names(self, text: str) -> list[Token] | None:
        """The tokens of a text such as `ID = INT`, which names terminals where a program would spell them."""
        tokens, lengths = [], sorted({len(word) for word in self.spellings}, reverse=True)
        for word in re.finditer(r"\S+", text):
            at = word.start()
            while at < word.end() and text[at : word.end()] not in self.ends:
                found = next((w for n in lengths if (w := text[at : at + n]) in self.spellings), None)
                if not found or re.match(r"\w\w", text[at + len(found) - 1 : at + len(found) + 1]):
                    return None
                tokens.append(Token(self.spellings[found], found, at))
                at += len(found)
        return tokens if any(token.text in self.names for token in tokens) else None

    def respelled(self, terminal: int, word: str) -> "Scanner":
        """The scanner after a terminal that is spelled by its name gets another."""
        rules = (
            replace(rule, body=Text(word)) if symbol == terminal and rule.body == Text(rule.key) else rule
            for rule, symbol in zip(self.lexer.rules, self.symbols, strict=True)
        )
        spellings = {word: terminal} | {other: symbol for other, symbol in self.spellings.items() if symbol != terminal}
        return replace(self, lexer=replace(self.lexer, rules=tuple(rules)), spellings=spellings)


@cached_per_object
def scanner_of(cfg: Cfg) -> Scanner:
    """Raises CannotRun if the lexer has an error, such as a bad `%token` pattern."""
    lexer = cfg.grammar.notation.lexer(cfg.grammar)
    rules, spellings, names, notes = scanner_rules(cfg, lexer)
    symbols = tuple(cfg.numbers.get(rule.key, UNKNOWN) if rule.action == "token" else UNKNOWN for rule in rules)
    bits = tuple(cfg.bits[symbol] for symbol in symbols)
    ends = ("$", "EOF", "<EOF>") if cfg.users[END] else ()
    return Scanner(replace(lexer, rules=rules, notes=notes), symbols, bits, spellings, names, ends)


class TokenStream:
    """The tokens of one text, one at a time."""

    def __init__(self, scanner: Scanner, text: str, dfa: Dfa, starts: Starts) -> None:
        """Streams that share `dfa` and `starts` build each state once."""
        self.scanner = scanner
        self.text = text
        self.at = 0
        self.modes = [""]
        self._matcher = Matcher(dfa, text)
        self._starts = starts
        self._first = True

    def next(self, allowed: int | None = None) -> Token | None:
        """None at the end. `allowed` is the set that the parser can take, which counts if the lexer is contextual."""
        scanner, text, start = self.scanner, self.text, self.at
        rules = scanner.lexer.rules
        while (at := self.at) < len(text):
            number, self.at = self._match(allowed if scanner.lexer.contextual else None)
            if number is None:
                if scanner.complete or not (text[at].isspace() or text[at] in INVISIBLE):
                    return self._unmatched(start, at)
                start = self.at = at + 1
                continue
            rule = rules[number]
            if rule.mode_changes and not self._change_mode(rule):
                return Token(UNKNOWN, text[start : self.at], start)
            if rule.action == "skip":
                start = self.at
            elif rule.action == "token":
                return self._token(scanner.symbols[number], start)
        return Token(UNKNOWN, text[start : start + 40], start) if start < len(text) else None

    def _token(self, symbol: int, start: int) -> Token | None:
        self._first = False
        if symbol == END:
            self.at = len(self.text)
            return None
        return Token(symbol, self.text[start : self.at], start)

    def _match(self, allowed: int | None) -> tuple[int | None, int]:
        """The first attempt that gives something the parser can take, or else the last attempt, for the message."""
        key, rules = (self.modes[-1], allowed), self.scanner.lexer.rules
        if key not in self._starts:
            dfa, attempts = self._matcher.dfa, _attempts(self.scanner, *key)
            dfa.budget.spend(len(rules) // 8)
            self._starts[key] = [(dfa.start(numbers), spaces) for numbers, spaces in attempts]
        for count, (state, spaces) in enumerate(self._starts[key], 1):
            if not spaces and self.text[self.at].isspace():
                break
            number, end = self._matcher.match(state, self.at)
            # An empty match would never end, unless it changes the mode.
            if number is None or (end == self.at and not rules[number].mode_changes):
                continue
            if allowed is None or count == len(self._starts[key]) or _fits(self.scanner, number, allowed):
                return number, end
        return None, self.at

    def _change_mode(self, rule: TokenRule) -> bool:
        """False if there is no mode to go back to."""
        for change in rule.mode_changes:
            if change.operation == "push":
                self.modes.append(change.mode)
            elif change.operation == "set":
                self.modes[-1] = change.mode
            elif len(self.modes) > 1:
                self.modes.pop()
            else:
                return False
        return True

    def _unmatched(self, start: int, at: int) -> Token | None:
        scanner, text = self.scanner, self.text
        if not scanner.complete:
            if name := max((name for name in scanner.spellings if text.startswith(name, at)), key=len, default=""):
                self.at = at + len(name)
                return self._token(scanner.spellings[name], at)
            if (last := _LAST_WORD.match(text, at)) and last[1] in (*scanner.ends, *_EMPTY * self._first):
                return self._token(END, at)
        self._matcher.dfa.budget.spend(len(scanner.spellings) // 16)
        unknown = _UNKNOWN_TEXT.match(text, at)
        assert unknown
        self.at = unknown.end()
        return self._token(UNKNOWN, start)


def _fits(scanner: Scanner, number: int, allowed: int) -> bool:
    return scanner.lexer.rules[number].action != "token" or bool(scanner.bits[number] & allowed)


def _attempts(scanner: Scanner, mode: str, allowed: int | None) -> list[tuple[list[int], bool]]:
    """The sets of rules to try in turn, each with whether to try it on white space."""
    rules = scanner.lexer.rules
    every = [number for number, rule in enumerate(rules) if rule.mode == mode]
    if allowed is None:
        return [(every, True)]
    fitting = [number for number in every if _fits(scanner, number, allowed)]
    if scanner.complete:
        return [(fitting, True), (every, True)]
    # In a native grammar keywords stay reserved, and only terminals of one character depend on the context.
    longer = {number for number in every if not scanner.is_character(number)}
    characters = [number for number in fitting if number not in longer]
    attempts = [(sorted({*longer, *characters}), True), (characters, True), (every, False)]
    if any(map(scanner.is_negated_class, characters)):
        # Inside `[^"]*`, what looks like a comment is text.
        attempts.insert(0, ([number for number in fitting if rules[number].action == "token"], True))
    return attempts


def closing_token(cfg: Cfg, nonterminals: list[int]) -> int | None:
    """The terminal by which these rules ask for the end of input, as Yapps does with `token END: "$"`."""
    scanner = scanner_of(cfg)
    rules = zip(scanner.lexer.rules, scanner.symbols, strict=True)
    ends = (symbol for rule, symbol in rules if not cfg.grammar.native and rule.is_end_of_input)
    return next((symbol for symbol in ends if not cfg.users[symbol].isdisjoint(nonterminals)), None)
