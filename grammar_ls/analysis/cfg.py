"""A grammar in plain BNF over small integers, which is what every algorithm runs on."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from itertools import chain, count
from typing import NamedTuple

from grammar_ls.analysis.bitsets import bits_of
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import END_OF_INPUT, Alternative, Group, Place, Rule, Symbol, TokenSet, mentions, source

Production = tuple[int, ...]
Choice = tuple[int, int]
"""A nonterminal and the index of one of its productions. A leftmost derivation is a list of these."""

END = 0
"""The end of input. A production holds it where the file says `$` or `EOF`; matching it consumes nothing."""

UNKNOWN = 1
"""Stands for text that could not be read. It is in no set, so it can hide a conflict but never cause one."""


class Kind(Enum):
    """What a nonterminal stands for. `body` is the group's one alternative, or a GROUP if it has several."""

    RULE = "rule"
    GROUP = "group"  # H -> a | b
    OPTION = "option"  # H -> body | ε
    LOOP = "loop"  # H -> body H | ε
    ONCE = "first round"  # H -> body L, where L is the LOOP of the same `+`
    TOKENS = "token set"  # H -> t1 | t2 | ...


class Helper(NamedTuple):
    """Where a nonterminal that the user did not name comes from."""

    kind: Kind
    rule: Rule
    item: Group | TokenSet


@dataclass(frozen=True, eq=False)
class Cfg:
    """Symbols keep their numbers from version to version, so numbers have no order and some are unused.

    Whatever a user sees is ordered by `rules`, `nonterminals`, `terminals`, `members` or `in_file_order`.
    """

    grammar: Grammar
    keys: list[str]
    numbers: dict[str, int]
    productions: list[tuple[Production, ...]]
    """Of each symbol. A terminal has none."""
    helpers: dict[int, Helper]
    bits: list[int]
    """Of each symbol: the set that holds just this terminal, or 0."""
    terminal_of_bit: list[int]
    start: tuple[int, ...]
    open_sets: dict[int, TokenSet]
    """The helpers whose members depend on the other terminals of the grammar: wildcards and character classes."""
    known_users: list[frozenset[int]] | None = None

    def is_terminal(self, symbol: int) -> bool:
        return not self.productions[symbol]

    def is_one_token(self, symbol: int) -> bool:
        """Whether a symbol is a terminal, or only a choice among terminals."""
        return all(len(own) == 1 and self.bits[own[0]] for own in self.productions[symbol])

    def kind(self, nonterminal: int) -> Kind:
        return self.helpers[nonterminal].kind if nonterminal in self.helpers else Kind.RULE

    def owner(self, nonterminal: int) -> int:
        """The rule that a nonterminal is, or is part of."""
        helper = self.helpers.get(nonterminal)
        return self.numbers[helper.rule.name.key] if helper else nonterminal

    def definitions(self, nonterminal: int) -> tuple[Rule, ...]:
        helper = self.helpers.get(nonterminal)
        return (helper.rule,) if helper else self.grammar.rules[self.keys[nonterminal]]

    def is_broken(self, nonterminal: int) -> bool:
        return any(definition.broken for definition in self.definitions(nonterminal))

    @cached_property
    def rules(self) -> list[int]:
        """The rules that the user wrote, in file order."""
        return [self.numbers[key] for key in self.grammar.rules]

    @cached_property
    def nonterminals(self) -> list[int]:
        """The rules in file order, each followed by its helpers."""
        return [symbol for rule in self.rules for symbol in (rule, *self.helpers_of(rule))]

    def helpers_of(self, rule: int) -> Iterator[int]:
        """The helpers of a rule, outer before inner and left before right."""
        ordinal = 0
        while (helper := self.numbers.get(helper_key(self.keys[rule], ordinal), END)) in self.helpers:
            yield helper
            ordinal += 1

    @cached_property
    def terminals(self) -> list[int]:
        """The terminals that productions use, in order of appearance, and then END."""
        used = dict.fromkeys(chain.from_iterable(chain.from_iterable(self.productions[s] for s in self.nonterminals)))
        return [*(symbol for symbol in used if self.bits[symbol] and symbol != END), END]

    def used_terminals(self) -> Iterator[int]:
        """The terminals that productions use, in no order. After an edit this costs far less than `terminals`."""
        return filter(self.users.__getitem__, filter(self.bits.__getitem__, self.terminal_of_bit))

    @cached_property
    def production_numbers(self) -> dict[Choice, int]:
        """The number of each (nonterminal, index), ascending: the user's from 1 in file order, then the helpers'."""
        grammar = self.grammar
        rules = (rule for file in (grammar, *grammar.imports) for rule in (*file.definitions, *file.instances))
        order = dict(zip(rules, count()))
        written = sorted(
            (order[rule], index, head)
            for head in self.rules
            for index, (rule, own) in enumerate(self.sources(head))
            if own
        )
        numbers = {(head, index): number for number, (_, index, head) in enumerate(written, 1)}
        for head in self.nonterminals:
            for index in range(len(self.productions[head])):
                numbers.setdefault((head, index), len(numbers) + 1)
        return numbers

    @cached_property
    def users(self) -> list[frozenset[int]]:
        """Of each symbol: the nonterminals whose productions mention it."""
        if self.known_users is not None:
            return self.known_users
        users: list[list[int]] = [[] for _ in self.keys]
        for head, productions in enumerate(self.productions):
            for production in productions:
                for symbol in production:
                    users[symbol].append(head)
        return list(map(frozenset, users))

    def in_file_order(self, nonterminals: Iterable[int]) -> list[int]:
        return sorted(nonterminals, key=self.position)

    def position(self, nonterminal: int) -> tuple[int, int, int, str]:
        """A key that sorts nonterminals as they stand in the file, imported ones last."""
        block, start, _ = self.place(nonterminal)
        grammar = self.grammar
        file = 0 if grammar.owns(block) else 1 + grammar.imports.index(grammar.file_of(block))
        return file, grammar.offset(block), start, self.keys[nonterminal]

    def members(self, tokens: int) -> list[int]:
        """The terminals of a set in alphabetical order, END last."""
        has_end = tokens & self.bits[END]
        found = [self.terminal_of_bit[bit] for bit in bits_of(tokens ^ has_end)]
        keys = self.keys
        found.sort(key=lambda terminal: alphabetical(keys[terminal]))
        return [*found, END] if has_end else found

    def spell_set(self, tokens: int) -> list[str]:
        return [self.spell(terminal) for terminal in self.members(tokens)]

    def spell(self, symbol: int) -> str:
        """A symbol as the file first spells it. A helper is its source text."""
        if symbol not in self._spellings:
            self._spellings[symbol] = self._spell(symbol)
        return self._spellings[symbol]

    @cached_property
    def _spellings(self) -> dict[int, str]:
        return {END: END_OF_INPUT, UNKNOWN: "…"}

    def keep_spellings(self, old: "Cfg", doubted: set[int]) -> None:
        """Finding the first mention of a much-used terminal costs more than an edit should."""
        self._spellings.update({s: text for s, text in old._spellings.items() if old.bits[s] and s not in doubted})

    def _spell(self, symbol: int) -> str:
        if helper := self.helpers.get(symbol):
            return source(helper.rule, helper.item)
        if self.productions[symbol]:
            return self.definitions(symbol)[0].name.text
        key = self.keys[symbol]
        if key == f'"{END_OF_INPUT}"' or not (key[0] in '"[' or key in self._aliased):
            return key
        return next((mention.text for _, mention in self.mentions_of(symbol)), key)

    @cached_property
    def _aliased(self) -> set[str]:
        return set(self.grammar.aliases.values())

    def mentions_of(self, symbol: int) -> Iterator[tuple[Rule, Symbol]]:
        """Where right-hand sides name a symbol, in file order."""
        helpers, keys = self.helpers, self.keys
        owners = {helpers[user].rule.name.key if user in helpers else keys[user] for user in self.users[symbol]}
        for owner in sorted(owners, key=self._ranks.__getitem__):
            for rule in self.grammar.rules[owner]:
                yield from ((rule, s) for s in mentions(rule.alternatives) if self.numbers.get(s.key) == symbol)

    @cached_property
    def _ranks(self) -> dict[str, int]:
        return dict(zip(self.grammar.rules, count()))

    def sources(self, nonterminal: int) -> list[tuple[Rule, Alternative | None]]:
        """For each production, its definition and the alternative whose items are its first symbols, one for one.

        There is no alternative for leaving an option or loop, for a body that is a GROUP, in a TOKENS helper, or in
        a broken rule.
        """
        if nonterminal not in self._sources:
            self._sources[nonterminal] = self._find_sources(nonterminal)
        return self._sources[nonterminal]

    def _find_sources(self, nonterminal: int) -> list[tuple[Rule, Alternative | None]]:
        helper = self.helpers.get(nonterminal)
        if helper is None:
            return [
                (rule, alternative)
                for rule in self.definitions(nonterminal)
                for alternative in ((None, None) if rule.broken else rule.alternatives)
            ]
        written = helper.item.alternatives if isinstance(helper.item, Group) else ()
        if helper.kind is not Kind.GROUP and len(written) != 1:
            written = ()
        indexes = range(len(self.productions[nonterminal]))
        return [(helper.rule, written[index] if index < len(written) else None) for index in indexes]

    def place(self, nonterminal: int, index: int | None = None, dot: int | None = None) -> Place:
        """Where a nonterminal is defined, or its production `index` stands, or the symbol at `dot` in that."""
        rule, alternative = (
            (self.definitions(nonterminal)[0], None) if index is None else self.sources(nonterminal)[index]
        )
        part: Symbol | Group | TokenSet | Alternative
        if alternative is None or (dot is not None and dot >= len(alternative.items)):
            part = self.helpers[nonterminal].item if nonterminal in self.helpers else rule.name
        else:
            part = alternative if dot is None else alternative.items[dot]
        if part is alternative and part.start == part.end and alternative.bar >= 0:
            # An empty range cannot be seen, so an unwritten alternative takes the sign before it.
            return Place(rule, alternative.bar, max(part.end, alternative.bar + 1))
        return Place.of(rule, part)

    @cached_property
    def _sources(self) -> dict[int, list[tuple[Rule, Alternative | None]]]:
        return {}


def alphabetical(key: str) -> tuple[str, str]:
    """Sorts the keys of terminals as if literals had no quotes."""
    return key.strip('"'), key


def helper_key(rule: str, ordinal: int) -> str:
    """A key that no file can spell, and that an edit of spacing leaves as it is."""
    return f"\n{rule}\n{ordinal}"
