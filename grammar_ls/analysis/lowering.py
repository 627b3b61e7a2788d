"""Model to `Cfg`: number the symbols, and turn groups, options and loops into helper nonterminals."""

from itertools import chain
from typing import NamedTuple

from grammar_ls.analysis.cfg import END, UNKNOWN, Cfg, Helper, Kind, Production, helper_key
from grammar_ls.analysis.sets.digraph import components
from grammar_ls.analysis.token_sets import OPAQUE, is_open, open_set_members
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import END_OF_INPUT, Alternative, Group, Item, Rule, Symbol, TokenSet, mentions


class Change(NamedTuple):
    """How a `Cfg` differs from the one before."""

    reread: set[int]
    """Symbols whose text is new or gone."""
    changed: set[int]
    """Symbols that are new, or whose productions differ."""
    mentioned: set[int]
    """What the productions of `reread` mention, or mentioned."""


class _Numbers(dict[str, int]):
    """Gives a new key the next number."""

    keys_in_order: list[str]

    def __missing__(self, key: str) -> int:
        number = self[key] = len(self.keys_in_order)
        self.keys_in_order.append(key)
        return number


def lower(grammar: Grammar) -> Cfg:
    lowering = _Lowering(grammar, {END_OF_INPUT: END, "\n": UNKNOWN}, [END_OF_INPUT, "\n"], {}, {})
    for literal, name in grammar.aliases.items():
        lowering.numbers[literal] = lowering.numbers[name]
    for key, definitions in grammar.rules.items():
        lowering.rule(key, definitions)
    productions = lowering.finish([])
    bits = [0] * len(productions)
    terminal_of_bit: list[int] = []
    for symbol, own in enumerate(productions):
        if not own and symbol != UNKNOWN:
            bits[symbol] = 1 << len(terminal_of_bit)
            terminal_of_bit.append(symbol)
    return lowering.cfg(productions, bits, terminal_of_bit)


def update_cfg(grammar: Grammar, old: Cfg) -> tuple[Cfg, Change] | None:
    """Lower only the rules that are not the same objects as in `old`. None when starting afresh is needed."""
    # Every prefix of a name that was typed keeps its number, until they are many.
    if grammar.aliases != old.grammar.aliases or _idle(old) > _SPARE:
        return None
    lowering = _Lowering(grammar, old.numbers, old.keys.copy(), old.helpers.copy(), old.open_sets.copy())
    before, rules = old.grammar.rules, grammar.rules
    for key in grammar.rules_changed_since(old.grammar):
        if key in before:
            for helper in old.helpers_of(old.numbers[key]):
                del lowering.helpers[helper]
                lowering.open_sets.pop(helper, None)
                lowering.fresh[helper] = ()
        lowering.rule(key, rules.get(key, ()))
    productions = lowering.finish(old.productions)

    added = len(productions) - len(old.productions)
    old_productions = old.productions + [()] * added
    reread = set(lowering.fresh)
    changed = {symbol for symbol in reread if productions[symbol] != old_productions[symbol]}
    changed.update(range(len(old.productions), len(productions)))
    bits = old.bits + [0] * added
    bit_of = dict(zip(old.terminal_of_bit, range(len(old.terminal_of_bit)), strict=True))
    users = old.users + [frozenset()] * added
    gained: dict[int, set[int]] = {}
    lost: dict[int, set[int]] = {}
    for symbol in changed:
        if productions[symbol] or lowering.keys[symbol].startswith("\n"):
            bits[symbol] = 0
        elif not bits[symbol]:
            bits[symbol] = 1 << bit_of.setdefault(symbol, len(bit_of))
        was, now = set(chain(*old_productions[symbol])), set(chain(*productions[symbol]))
        for used in was ^ now:
            (gained if used in now else lost).setdefault(used, set()).add(symbol)
    for used in gained.keys() | lost.keys():
        users[used] = users[used].difference(lost.get(used, ())).union(gained.get(used, ()))
    mentioned = {used for symbol in reread for used in chain(*old_productions[symbol], *productions[symbol])}
    rewired = any(productions[used] or old_productions[used] for used in chain(gained, lost))
    roots = () if grammar.start or old.grammar.start or rewired or [*rules] != [*before] else old.start
    cfg = lowering.cfg(productions, bits, list(bit_of), users, roots)
    if grammar.imports == old.grammar.imports:
        cfg.keep_spellings(old, mentioned | reread)
    return cfg, Change(reread, changed, mentioned)


_SPARE = 500


def _idle(cfg: Cfg) -> int:
    """How many numbers stand for nothing that is written any more."""
    terminals = len([*cfg.used_terminals()])
    declared = len(cfg.grammar.aliases) + (len(cfg.grammar.tokens) if cfg.open_sets else 0)
    return len(cfg.keys) - len(cfg.grammar.rules) - len(cfg.helpers) - terminals - declared


class _Lowering:
    def __init__(
        self,
        grammar: Grammar,
        numbers: dict[str, int],
        keys: list[str],
        helpers: dict[int, Helper],
        open_sets: dict[int, TokenSet],
    ) -> None:
        self.grammar = grammar
        self.numbers = _Numbers(numbers)
        self.keys = self.numbers.keys_in_order = keys
        self.helpers, self.open_sets = helpers, open_sets
        self.fresh: dict[int, tuple[Production, ...]] = {}
        self.ordinal = 0

    def rule(self, key: str, definitions: tuple[Rule, ...]) -> None:
        numbers = self.numbers
        head = numbers[key]
        self.ordinal = 0
        productions: list[Production] = []
        for rule in definitions:
            if rule.broken:
                # What it mentions stays reachable, and UNKNOWN keeps the mentions out of each other's sets.
                mentioned = (used for symbol in mentions(rule.alternatives) for used in (numbers[symbol.key], UNKNOWN))
                productions += [(UNKNOWN,), (UNKNOWN, *mentioned)]
            else:
                productions += self.sequences(rule, rule.alternatives)
        self.fresh[head] = tuple(productions)

    def sequences(self, rule: Rule, alternatives: tuple[Alternative, ...]) -> list[Production]:
        numbers = self.numbers
        return [
            tuple([numbers[item.key] if type(item) is Symbol else self.part(rule, item) for item in alternative.items])
            for alternative in alternatives
        ]

    def part(self, rule: Rule, item: Item) -> int:
        assert not isinstance(item, Symbol)
        if isinstance(item, TokenSet):
            head = self.helper(Kind.TOKENS, rule, item)
            self.fresh[head] = tuple(dict.fromkeys((self.numbers[member.key],) for member in item.members)) or OPAQUE
            if is_open(item):
                self.open_sets[head] = item
            return head
        if not item.repeat:
            return self.group(rule, item)
        once = self.helper(Kind.ONCE, rule, item) if item.repeat == "+" else None
        head = self.helper(Kind.OPTION if item.repeat == "?" else Kind.LOOP, rule, item)
        single = len(item.alternatives) == 1
        body = self.sequences(rule, item.alternatives)[0] if single else (self.group(rule, item),)
        self.fresh[head] = (body if item.repeat == "?" else (*body, head), ())
        if once is None:
            return head
        self.fresh[once] = ((*body, head),)
        return once

    def group(self, rule: Rule, item: Group) -> int:
        head = self.helper(Kind.GROUP, rule, item)
        self.fresh[head] = tuple(self.sequences(rule, item.alternatives))
        return head

    def helper(self, kind: Kind, rule: Rule, item: Group | TokenSet) -> int:
        symbol = self.numbers[helper_key(rule.name.key, self.ordinal)]
        self.ordinal += 1
        self.helpers[symbol] = Helper(kind, rule, item)
        return symbol

    def finish(self, old: list[tuple[Production, ...]]) -> list[tuple[Production, ...]]:
        """The productions of every symbol."""
        productions = old + [()] * (len(self.keys) - len(old))
        for symbol, own in self.fresh.items():
            productions[symbol] = own
        if self.open_sets:
            members = open_set_members(self.grammar, self.open_sets, productions, self.numbers, self.keys)
            productions += [()] * (len(self.keys) - len(productions))
            for symbol, own in members.items():
                if own != productions[symbol]:
                    productions[symbol] = self.fresh[symbol] = own
        return productions

    def cfg(
        self,
        productions: list[tuple[Production, ...]],
        bits: list[int],
        terminal_of_bit: list[int],
        users: list[frozenset[int]] | None = None,
        roots: tuple[int, ...] = (),
    ) -> Cfg:
        numbers = dict(self.numbers)
        start = tuple(numbers[key] for key in self.grammar.start)
        start = start or roots or _roots([numbers[key] for key in self.grammar.rules], productions)
        return Cfg(
            self.grammar,
            self.keys,
            numbers,
            productions,
            self.helpers,
            bits,
            terminal_of_bit,
            start,
            self.open_sets,
            users,
        )


def _roots(rules: list[int], productions: list[tuple[Production, ...]]) -> tuple[int, ...]:
    """The first rule of each recursive group that nothing outside it uses."""
    uses = [tuple(chain(*own)) for own in productions]
    group_of = {symbol: number for number, group in enumerate(components(uses, rules)) for symbol in group}
    covered = {group_of[used] for user in group_of for used in uses[user] if group_of[used] != group_of[user]}
    roots = []
    for rule in rules:
        if group_of[rule] not in covered:
            covered.add(group_of[rule])
            roots.append(rule)
    return tuple(roots)
