"""The scanner of a generated parser.

It is one combined pattern where the first match is always the right one. Otherwise it tries each pattern in turn, and
where Python's `re` would not match as the rules do, or they have modes, it is the table of an automaton.
If tokens are told apart by what can come next, it also follows the grammar.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

from grammar_ls.analysis.cfg import UNKNOWN, Cfg
from grammar_ls.budget import Budget, OutOfSteps
from grammar_ls.codegen.python import INDENT, bracketed, exploded, filled, raw_string, string
from grammar_ls.codegen.scanner_context import context_tables
from grammar_ls.codegen.scanner_table import automaton_tables
from grammar_ls.grammar.lexer import Pattern, Text
from grammar_ls.grammar.lexer_rules import not_regular, reached_fragments
from grammar_ls.parsers.lexing.dfa import Dfa, Matcher, State
from grammar_ls.parsers.lexing.nfa import Nfa
from grammar_ls.parsers.lexing.overlaps import Explorer, TooManyStates
from grammar_ls.parsers.lexing.patterns import PatternError
from grammar_ls.parsers.lexing.regex import longest_first, regex_source
from grammar_ls.parsers.lexing.scanner import Scanner, scanner_of
from grammar_ls.parsers.result import CannotRun
from grammar_ls.text.prose import listed, quoted

SCANNER_STATES = 20_000
"""States of the automaton behind a generated scanner."""

SCANNER_STEPS = 5_000_000

_STATES_OF_A_PATTERN = 1_000
_SPACES = " \t\n\r\f\v\x1c\x1d\x1e\x1f\x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000" + "".join(
    map(chr, range(0x2000, 0x200B))
)


def scanner_source(
    cfg: Cfg, code: Callable[[int], str], closing: int | None, start: int | None = None
) -> tuple[str, list[str]]:
    """The source that defines `scan`, and warnings. Raises CannotRun.

    `code` gives the kind of a terminal, and `start` is the parser's start rule if it is not the first.
    """
    scanner = scanner_of(cfg)
    _refuse_nesting(scanner)
    last = [f'Token({kind}, "", line, column)' for kind in ([code(closing)] if closing else []) + ["END"]]
    ending = [
        'line, column = text.count("\\n") + 1, len(text) - text.rfind("\\n")',
        *(f"tokens.append({t})" for t in last),
    ]
    common = {
        "ending": "\n".join(INDENT + line for line in (*ending, "return tokens")),
        "unless_space": "" if scanner.complete else " and (kind or not found.isspace())",
    }
    try:
        writer = _Writer(cfg, scanner, code)
        return writer.source(common, cfg.start[0] if start is None else start), writer.warnings()
    except (TooManyStates, OutOfSteps):
        raise CannotRun(
            "the generated scanner would be too large; `grammar-ls parse` can still run the lexer"
        ) from None


def _refuse_nesting(scanner: Scanner) -> None:
    fragments = scanner.lexer.fragments
    nesting = set(not_regular(fragments))
    for rule in scanner.lexer.rules if nesting else ():
        if not nesting.isdisjoint(reached_fragments(rule.body, fragments)):
            message = f"a generated scanner cannot match {quoted(rule.key)}, because it nests"
            raise CannotRun(f"{message}; `grammar-ls parse` can")


class _Writer:
    def __init__(self, cfg: Cfg, scanner: Scanner, code: Callable[[int], str]) -> None:
        self.cfg, self.scanner, self.rules, self.code = cfg, scanner, scanner.lexer.rules, code
        self.dfa = Dfa(scanner.nfa, Budget(SCANNER_STEPS))
        self.every = range(len(self.rules))
        self.start = self.dfa.start(self.every)
        self.ignore_case = any(isinstance(rule.body, Text) and rule.body.ignore_case for rule in self.rules)
        self.words: dict[str, int] = {}
        self.patterns: list[int] = []
        self.slow: list[int] = []
        for number in self.every:
            if not (word := self._word(number)):
                self.patterns.append(number)
            elif self._wins(self.start, word) == number:
                self.words[word] = number
        named = {n for n in self.words.values() if self.rules[n].body == Text(self.rules[n].key)}
        self.by_name = set() if cfg.grammar.native or scanner.complete else named
        self.overlap = self._overlap() if scanner.contextual else ""
        self.has_overlap = bool(self.overlap)

    def _word(self, number: int) -> str:
        """The key of the rule in WORDS, if it can stand there."""
        rule = self.rules[number]
        if not isinstance(rule.body, Text) or rule.action != "token":
            return ""
        word = rule.body.value
        if self.ignore_case and word.lower() != word.upper():
            return word.lower() if rule.body.ignore_case else ""
        return word

    def _wins(self, start: State, text: str) -> int | None:
        """The rule that matches the whole text."""
        number, end = Matcher(self.dfa, text).match(start, 0)
        return number if end == len(text) else None

    def kind(self, number: int) -> str:
        symbol = self.scanner.symbols[number]
        used = symbol != UNKNOWN and self.cfg.users[symbol]
        return self.code(symbol) if used else string(self.rules[number].key.strip('"'))

    def source(self, common: dict[str, str], start: int) -> str:
        has_modes = any(rule.mode_changes or rule.mode or rule.action == "more" for rule in self.rules)
        sources = None if has_modes else self._sources()
        if sources is not None and self.overlap:
            self.overlap = ""
            patterns = {n: sources.get(n) or regex_source(self.rules[n].body, {}) for n in self.every}
            return filled(
                "scanner_context",
                **common,
                **context_tables(self.cfg, self.scanner, start, patterns, self.kind, self.code),
            )
        if sources is not None:
            fold = ".lower()" * self.ignore_case
            # Tokens that are known by name only wait for the user to add their patterns, in any order.
            if not self.by_name and (order := self._order(sources)) is not None:
                return filled("scanner_combined", **common, **self._combined(order), fold=fold)
            if len({rule.priority for rule in self.rules}) <= 1:
                flags = ", re.IGNORECASE" * self.ignore_case
                return filled("scanner_longest", **common, tables=self._tables(sources), fold=fold, flags=flags)
        self.slow = []
        return filled("scanner_table", **common, **automaton_tables(self.dfa, self.kind, SCANNER_STATES))

    def _sources(self) -> dict[int, str] | None:
        """The pattern of each rule that is no word, unless there is one that `re` cannot stand in for."""
        sources = {}
        for number in self.patterns:
            if (source := self._source(number)) is None:
                return None
            sources[number] = source
        return sources

    def _source(self, number: int) -> str | None:
        rule, fragments = self.rules[number], self.scanner.lexer.fragments
        try:
            regex_source(rule.body, fragments)
            for body in (rule.body, longest_first(rule.body, fragments)):
                source = regex_source(body, fragments)
                nfa = Nfa([rule, replace(rule, body=body)], fragments)
                explorer = Explorer(Dfa(nfa, self.dfa.budget), _STATES_OF_A_PATTERN)
                if isinstance(body, Pattern) or explorer.matches_like_re(0, 1):
                    self.slow += [number] * explorer.may_backtrack(1)
                    return source
        except (PatternError, TooManyStates):
            pass
        return None

    def _order(self, sources: dict[int, str]) -> dict[int, str] | None:
        """The patterns, each before those that it can beat, with any word that must come before a pattern."""
        plain = self.dfa.start(number for number in sources if not self._has_tests(number))
        # A keyword needs no part of its own: the pattern for names finds it, and WORDS tells its kind.
        words = {n: word for word, n in self.words.items() if not self._is_found_by(plain, n, word)}
        start = self.dfa.start([*sources])
        try:
            defeats = Explorer(self.dfa, SCANNER_STATES).defeats(sorted([*sources, *words]), among=sources)
            re.compile("|".join(f"(?P<t{number}>{source})" for number, source in enumerate(sources.values())))
            early = {winner for winner, loser in defeats if winner in words and loser in sources}
            beaten_by = {
                number: {w for w, loser in defeats if loser == number} for number in (*sources, *sorted(early))
            }
            order = [*TopologicalSorter(beaten_by).static_order()]
        except (TooManyStates, CycleError, re.error):
            return None
        if any(state.matched for state in (start, *start.outcomes.values())):
            return None
        return {n: sources.get(n) or regex_source(self.rules[n].body, {}) for n in order}

    def _has_tests(self, number: int) -> bool:
        own = Nfa([self.rules[number]], self.scanner.lexer.fragments)
        return any(step.operation == "test" for step in own.program)

    def _is_found_by(self, patterns: State, number: int, word: str) -> bool:
        # Letters are taken to be alike, so two spellings stand for every mix of cases.
        finders = [self._wins(patterns, text) for text in ({word, word.upper()} if self.ignore_case else {word})]
        mixed = self.ignore_case and None in (
            self._wins(patterns, word.title()),
            self._wins(patterns, word.title().swapcase()),
        )
        priority = self.rules[number].priority
        return not mixed and all(finder is not None and self.rules[finder].priority == priority for finder in finders)

    def _combined(self, order: dict[int, str]) -> dict[str, str]:
        start, skips = self.start, not self.scanner.complete
        begins_with_space = bool(start.tests) or any(self.dfa.move(start, space).kernel for space in _SPACES)
        return {
            "tables": self._tables(order),
            "spellings": 'f"(?i:{SPELLINGS})"' if self.ignore_case else "SPELLINGS",
            "space": '(None, r"\\s"), ' * skips,
            "token": 'rf"(?:{CHOICE})\\s*"' if skips and not begins_with_space else "CHOICE",
        }

    def _tables(self, sources: dict[int, str]) -> str:
        words = ([f"{INDENT}{string(word)}: {self.kind(self.words[word])},"] for word in sorted(self.words))
        patterns: dict[str, list[str]] = {}
        kinds = []
        for number, source in sources.items():
            rule = self.rules[number]
            name = kind = self.kind(number)
            name = string(f"{rule.key} {len(patterns) + 1}") if name in patterns else name
            if name != kind or rule.action == "skip":
                kinds.append([f"{INDENT}{name}: {None if rule.action == 'skip' else kind},"])
            patterns[name] = bracketed(f"{name}: re.compile(", [raw_string(source)], "),", 1)
        return filled(
            "scanner_patterns",
            words=exploded("WORDS: dict[str, str] = {", words, "}"),
            patterns=exploded("PATTERNS: dict[str, re.Pattern[str]] = {", patterns.values(), "}"),
            kinds=exploded("KINDS: dict[str, str | None] = {", kinds, "}"),
        )

    def _names(self, numbers: list[int]) -> str:
        return listed([*dict.fromkeys(quoted(self.rules[number].key) for number in numbers)])

    def warnings(self) -> list[str]:
        warnings = [*self.scanner.notes]
        if self.slow:
            message = f"the pattern of {self._names(self.slow)} may match one text in several ways"
            warnings.append(f"{message}, which can make Python's `re` very slow")
        given = {self.scanner.symbols[n] for n in self.every if n not in self.by_name}
        lacking = sorted({quoted(self.cfg.spell(t)) for t in self.scanner.spellings.values() if t not in given})
        if lacking and self.scanner.complete:
            warnings.append(f"no lexer rule gives {listed(lacking)}, so the scanner never does")
        elif lacking and self.by_name:
            warnings.append(f"the scanner knows {listed(lacking)} by name only; give each its pattern in PATTERNS")
        if self.scanner.lexer.dynamic and self.has_overlap:
            message = "the generated scanner takes only the longest match, while `grammar-ls parse` tries each terminal"
            warnings.append(f"{message} that can come, so it may reject more")
        elif self.overlap:
            message = f"{self.overlap} can match at the same place, and this scanner cannot ask what may come next"
            warnings.append(f"{message}, so it may reject input that `grammar-ls parse` accepts")
        return warnings

    def _overlap(self) -> str:
        """Two things that only context would tell apart."""
        rules, start = self.rules, self.start
        if not self.scanner.complete and any(
            self.scanner.is_character(n) for space in _SPACES for n in self.dfa.move(start, space).matched
        ):
            return "a class or a literal and the white space between tokens"
        try:
            defeats = Explorer(self.dfa, SCANNER_STATES).defeats(self.every)
        except TooManyStates:
            return "its patterns"
        for winner, loser in sorted(defeats):
            in_context = self.scanner.complete or any(map(self.scanner.is_character, (winner, loser)))
            if rules[winner].key != rules[loser].key and in_context:
                return self._names([winner, loser])
        return ""
