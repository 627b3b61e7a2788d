"""The members of wildcards and character classes, which depend on the other terminals of the grammar."""

from collections.abc import Mapping
from itertools import chain

from grammar_ls.analysis.cfg import END, UNKNOWN, Production
from grammar_ls.grammar.declarations import Terminal
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import TokenSet, literal_key

OPAQUE = ((UNKNOWN,),)
"""The productions of a set that has no known member."""


def is_open(item: TokenSet) -> bool:
    return item.negated or any(member.key.startswith("[") for member in item.members)


def open_set_members(
    grammar: Grammar,
    open_sets: Mapping[int, TokenSet],
    productions: list[tuple[Production, ...]],
    numbers: dict[str, int],
    keys: list[str],
) -> dict[int, tuple[Production, ...]]:
    """The productions of each open set. `numbers` gives a new key the next number, and adds it to `keys`."""
    written = (own for symbol, own in enumerate(productions) if symbol not in open_sets)
    listed = {symbol: [numbers[member.key] for member in item.members] for symbol, item in open_sets.items()}
    used = set(chain.from_iterable(chain.from_iterable(written))).union(*listed.values()) - {END, UNKNOWN}
    used = {symbol for symbol in used if symbol >= len(productions) or not productions[symbol]}
    parts = _class_parts(grammar, used, numbers, keys)
    members = {
        symbol: dict.fromkeys(part for member in own for part in parts.get(member, (member,)))
        for symbol, own in listed.items()
    }
    if wildcards := [symbol for symbol, item in open_sets.items() if item.negated]:
        declared = {numbers[entry.symbol.key] for _, entry in grammar.declared(Terminal) if not entry.hidden}
        declared = {symbol for symbol in declared if symbol >= len(productions) or not productions[symbol]}
        terminals = sorted(declared.union(used - parts.keys(), *parts.values()) - {END}, key=keys.__getitem__)
        members |= {symbol: dict.fromkeys(t for t in terminals if t not in members[symbol]) for symbol in wildcards}
    return {symbol: tuple(zip(own)) or OPAQUE for symbol, own in members.items()}


def _class_parts(grammar: Grammar, used: set[int], numbers: dict[str, int], keys: list[str]) -> dict[int, list[int]]:
    """Each class as terminals that share no character with any other. So classes clash where they overlap."""
    classes = [symbol for symbol in used if keys[symbol].startswith("[")]
    if not classes:
        return {}
    from grammar_ls.grammar.characters import class_key, disjoint_parts, terminal_chars

    # A name of one letter is spelled by that letter, unless it has a pattern, or the literal is there too.
    letters = {literal_key(key): s for s in used if len(key := keys[s]) == 1 and not grammar.tokens.get(key)}
    terminals = letters | {keys[symbol]: symbol for symbol in used}
    sets = {key: chars for key in sorted(terminals) if (chars := terminal_chars(key))}
    parts = disjoint_parts(sets.values())
    return {
        symbol: [terminals.get(key) or numbers[key] for key in map(class_key, parts[sets[keys[symbol]]])]
        for symbol in classes
        if keys[symbol] in sets
    }
