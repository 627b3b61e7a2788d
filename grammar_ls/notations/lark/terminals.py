"""Each terminal of a Lark grammar as one regular expression, and the lexer that they make."""

import re
from collections.abc import Iterator

from grammar_ls.grammar.grammar import Grammar, Remark
from grammar_ls.grammar.lexer import Lexer, Pattern, Text, TokenRule
from grammar_ls.grammar.model import Alternative, Block, Group, Item, Rule, Symbol, literal_value, mentions, sole_item
from grammar_ls.notations.lark.declarations import Count, Ignore, Imported, is_name, is_terminal_name
from grammar_ls.notations.lark.library import LIBRARY
from grammar_ls.notations.lark.names import definitions_of
from grammar_ls.notations.tools.patterns import pattern_fault, pattern_widths
from grammar_ls.notations.tools.refusals import refusal

_LONGEST = 100_000
"""Characters of one terminal's pattern, with the terminals that it names written out."""

_ANY_CASE = re.compile(r"(?s)\(\?i:((?:\\\W|[^\\.^$*+?{}\[\]()|])+)\)")


class _NoPattern(Exception):
    """A terminal has no pattern. `cycle` is the terminal that holds itself, if that is why."""

    def __init__(self, cycle: str = "") -> None:
        self.cycle = cycle


class _Terminals:
    def __init__(self, grammar: Grammar) -> None:
        self.definitions = {key: own for key, own in definitions_of(grammar).items() if is_terminal_name(key)}
        self._built_in = {
            entry.symbol.key: LIBRARY[entry.module][entry.original]
            for _, entry in grammar.declared(Imported)
            if not entry.relative and entry.original in LIBRARY.get(entry.module, ())
        }
        self._patterns: dict[str, str | _NoPattern] = {}
        written = (rule.alternatives for own in grammar.rules.values() for rule in own)
        self.used = {
            symbol.key: symbol for body in written for symbol in mentions(body) if symbol.key not in grammar.rules
        }
        """The terminals that rules use."""

    def pattern(self, key: str) -> str:
        """Raises _NoPattern."""
        if not is_name(key):
            return key[1:-1] if (value := literal_value(key)) is None else re.escape(value)
        if key not in self._patterns:
            self._patterns[key] = _NoPattern(key)
            own = self.definitions.get(key, [])
            try:
                options = [self._sequence(block, alternative) for block, entry in own for alternative in entry.body]
                inherits = key in self._built_in and not (own and own[0][1].directive == "%override")
                self._patterns[key] = _either([self._built_in[key], *options] if inherits else options)
            except (_NoPattern, RecursionError) as error:
                self._patterns[key] = error if isinstance(error, _NoPattern) else _NoPattern()
        found = self._patterns[key]
        if isinstance(found, _NoPattern):
            raise _NoPattern(found.cycle)
        return found

    def choice(self, block: Block, body: tuple[Alternative, ...]) -> str:
        return _either([self._sequence(block, alternative) for alternative in body])

    def _sequence(self, block: Block, alternative: Alternative) -> str:
        parts = [self._item(block, item) for item in alternative.items]
        if sum(map(len, parts)) > _LONGEST:
            raise _NoPattern
        return parts[0] if len(parts) == 1 else "".join(f"(?:{part})" if "|" in part else part for part in parts)

    def _item(self, block: Block, item: Item) -> str:
        if isinstance(item, Symbol):
            return self.pattern(item.key)
        assert isinstance(item, Group)
        counts = (own for own in block.declarations if isinstance(own, Count) and own.end == item.end)
        repeat = next((f"{{{count.least},{count.most}}}" for count in counts), item.repeat)
        return f"(?:{self.choice(block, item.alternatives)}){repeat}"


def _either(options: list[str]) -> str:
    """Lark tries the options that can be longer first."""
    if not options:
        raise _NoPattern
    return options[0] if len(options) == 1 else f"(?:{'|'.join(sorted(options, key=_longer_first))})"


def _longer_first(pattern: str) -> tuple[int, int, int]:
    least, most = pattern_widths(pattern)
    return -most, -least, -len(pattern)


def _ignored(grammar: Grammar) -> Iterator[tuple[Block, Ignore, str]]:
    """Each `%ignore`, with the key of its terminal if it is just one."""
    for block, entry in grammar.declared(Ignore):
        only = sole_item(entry.body)
        yield block, entry, only.key if isinstance(only, Symbol) else ""


def terminal_faults(grammar: Grammar) -> Iterator[Remark]:
    """A terminal cannot hold itself. One that the lexer needs must be a valid pattern that takes some text."""
    terminals = _Terminals(grammar)
    needed = {*terminals.used, *(key for _, _, key in _ignored(grammar))}
    places = {key: (own[0][0], own[0][1].symbol) for key, own in terminals.definitions.items()}
    for rule in grammar.definitions:
        places |= {symbol.key: (rule, symbol) for symbol in mentions(rule.alternatives) if symbol.key[0] == "/"}
    for block, entry, _ in _ignored(grammar):
        places |= {symbol.key: (block, symbol) for symbol in mentions(entry.body) if symbol.key[0] == "/"}
    for key, (block, symbol) in places.items():
        try:
            pattern = terminals.pattern(key)
        except _NoPattern as error:
            fault = "is used in its own definition, and only a rule may be recursive" if error.cycle == key else ""
        else:
            fault = _fault(pattern) if key in needed else ""
        if fault and grammar.owns(block):
            yield refusal(block, symbol, f"`{symbol.text[:60]}` {fault}")


def _fault(pattern: str) -> str:
    if fault := pattern_fault(pattern):
        # Lark can be told to use the module `regex`, which knows Unicode classes.
        return "" if re.search(r"\\[pP]\{", pattern) else f"is no valid pattern: {fault}"
    advice = "help: make it take at least one character, and make it optional in the rules"
    return "" if pattern_widths(pattern)[0] else f"can match no text at all, which Lark does not allow\n{advice}"


def lark_lexer(grammar: Grammar) -> Lexer:
    terminals = _Terminals(grammar)
    rules: list[TokenRule] = []
    notes: list[str] = []
    unknown: list[str] = []

    def add(key: str, pattern: str, skips: bool) -> None:
        priority = terminals.definitions[key][0][1].priority if key in terminals.definitions else 0
        rules.append(TokenRule(key, _body(pattern), "skip" if skips else "token", priority))

    for key in dict.fromkeys(grammar.terminal_key(key) for key in terminals.used):
        try:
            add(key, terminals.pattern(key), skips=False)
        except _NoPattern:
            unknown.append(key)
    for block, entry, key in _ignored(grammar):
        try:
            add(key or "%ignore", terminals.choice(block, entry.body), skips=True)
        except _NoPattern:
            notes.append(
                f"`{' '.join(block.text[entry.start : entry.end].split())}` has no pattern, so it skips nothing"
            )
    rules.sort(key=lambda rule: (1, *_longer_first(rule.body.source)) if isinstance(rule.body, Pattern) else (0,))
    if unknown:
        names = ", ".join(f"`{key}`" for key in unknown[:3]) + " and others" * (len(unknown) > 3)
        notes.append(f"the grammar gives no pattern for {names}, so the input must spell each by its name")
    for block, count in grammar.declared(Count):
        if isinstance(block, Rule):
            notes.append(f"`{block.text[count.start : count.end][:60]}` is read as a loop, so its count is not checked")
    named = (TokenRule(key, Text(key)) for key in unknown)
    return Lexer((*named, *rules), complete=True, contextual=True, dynamic=True, notes=tuple(notes))


def _body(pattern: str) -> Text | Pattern:
    """A string, in one case or in any, is a `Text`, since it beats a pattern that matches the same text."""
    any_case = _ANY_CASE.fullmatch(pattern)
    escaped = any_case[1] if any_case else pattern
    value = re.sub(r"(?s)\\(.)", r"\1", escaped)
    return Text(value, bool(any_case)) if re.escape(value) == escaped else Pattern(pattern)
