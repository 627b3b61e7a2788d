"""The rules of any grammar in native spelling, with no text behind them, so that equal parts compare equal."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, count

from grammar_ls.analysis.cfg import END, UNKNOWN, Cfg
from grammar_ls.grammar.characters import Chars, class_chars, class_key, terminal_chars
from grammar_ls.grammar.model import (
    END_OF_INPUT,
    Alternative,
    Group,
    Item,
    Repeat,
    Rule,
    Symbol,
    TokenSet,
    literal_value,
    sole_item,
)
from grammar_ls.notations.spelling import EMPTY, END_WORDS, NAME, class_text, key_of, quoted

Choice = tuple[Alternative, ...]
Rules = dict[str, Choice]
"""By their new names, in the order in which they are written."""

EOF = Symbol(END_OF_INPUT, END_WORDS[0], 0, 0)


def symbol(text: str) -> Symbol:
    return Symbol(key_of(text), text, 0, 0)


def sequence(*items: Item) -> Alternative:
    return Alternative(items, 0, 0, -1)


def group(choice: Iterable[Alternative], repeat: Repeat = "") -> Group:
    return Group(tuple(choice), repeat, "", 0, 0)


class Names:
    """A legal native spelling for every symbol. Names that are legal already stay."""

    def __init__(self, cfg: Cfg, literals: dict[str, str]) -> None:
        """`literals` has the named terminals that are to be written as their literals."""
        self.grammar, self.literals = cfg.grammar, literals
        keys = [*cfg.grammar.written_rules, *cfg.grammar.tokens, *(cfg.keys[terminal] for terminal in cfg.terminals)]
        self.given = {
            key: key for key in keys if re.fullmatch(NAME, key) and key_of(key) == key and key not in END_WORDS
        }
        self.taken = {*self.given, *END_WORDS}

    def of(self, key: str) -> Symbol:
        key = self.grammar.terminal_key(key)
        key = self.literals.get(key, key)
        if key == END_OF_INPUT:
            return EOF
        if (value := literal_value(key)) is not None:
            return Symbol(key, quoted(value), 0, 0)
        if class_chars(key):
            return Symbol(key, class_text(key), 0, 0)
        if key not in self.given:
            if key[0] != "/" and key not in self.grammar.written_rules and not self.grammar.tokens.get(key):
                return symbol(quoted(key))  # Input spells such a terminal by its name, as it does the literal.
            words = re.findall(r"\w+", key.replace("*", "_tail"))
            self.given[key] = self.fresh("PATTERN" if key.startswith("/") else "_".join(words) or "symbol")
        return symbol(self.given[key])

    def fresh(self, wanted: str) -> str:
        stem, closing = (wanted[:-1], ">") if wanted.endswith(">") else (wanted, "")
        numbered = (f"{stem}{number}{closing}" for number in count(2))
        name = next(name for name in chain([wanted], numbered) if name not in self.taken and key_of(name) != EMPTY)
        self.taken.add(name)
        return name


class RuleReader:
    """Actions and other extras are left behind, and a wildcard becomes a choice of the tokens that it stands for."""

    def __init__(self, cfg: Cfg, names: Names, ebnf: bool) -> None:
        self.cfg, self.names, self.ebnf = cfg, names, ebnf
        self.sets = {id(helper.item): own for own, helper in cfg.helpers.items() if isinstance(helper.item, TokenSet)}

    def choice(self, definitions: tuple[Rule, ...]) -> Choice:
        return tuple(own for rule in definitions for own in self._choice(rule.alternatives))

    def _choice(self, alternatives: Choice) -> Iterator[Alternative]:
        for own in alternatives:
            items = (part for item in own.items for part in self._items(item))
            yield sequence(*items)._replace(prec=own.prec and self.names.of(own.prec.key))

    def _items(self, item: Item) -> tuple[Item, ...]:
        if isinstance(item, Symbol):
            return (self.names.of(item.key),)
        if isinstance(item, TokenSet):
            return (self._set(item),)
        choice = tuple(self._choice(item.alternatives))
        if isinstance(inner := sole_item(choice), Group):
            choice = choice if inner.repeat else inner.alternatives
        return choice[0].items if len(choice) == 1 and not item.repeat else (group(choice, item.repeat),)

    def _set(self, item: TokenSet) -> Item:
        keys = [member.key for member in item.members]
        if item.negated:
            productions = self.cfg.productions[self.sets[id(item)]]
            keys = [self.cfg.keys[own[0]] for own in productions if own[0] not in (END, UNKNOWN)]
        elif self.cfg.grammar.native and len(keys) == 1 and class_chars(keys[0]):
            written = item.members[0].text
            return Symbol(keys[0], written if self.ebnf else class_text(keys[0], written), 0, 0)
        elif self.cfg.grammar.native and self.ebnf:
            return TokenSet(tuple(map(self.names.of, keys)), False, 0, 0)
        elif self.cfg.grammar.native and id(item) not in self.sets:
            # In a rule that spells a token, a class says the same as a range.
            sets = filter(None, map(terminal_chars, keys))
            return self.names.of(class_key(Chars.of(pair for chars in sets for pair in chars.ranges)))
        members = [*dict.fromkeys(map(self.names.of, keys))] or [symbol(self.names.fresh("NO_TOKEN"))]
        return members[0] if len(members) == 1 else group(map(sequence, members))
