"""Names for new rules, after the habit of the file."""

import re
from collections.abc import Iterator
from itertools import count, islice

from grammar_ls.analysis.cfg import Cfg
from grammar_ls.grammar.declarations import Start, Use
from grammar_ls.notations.spelling import NAME_MARKS, is_capital, key_of

_TAIL = re.compile(r"(?:[ _-]|(?<=[a-z0-9])(?=[A-Z]))((?i:tail|rest|prime))>?$")
_MOST_PRIMES = 3
_MARKS = "'′’″" + NAME_MARKS
_LETTERS = {"product": "T", "unary": "U", "power": "P", "primary": "F"}
"""The textbook's names for levels."""


class Namer:
    """Gives names to new rules: never one twice, nor one that the grammar has."""

    def __init__(self, cfg: Cfg) -> None:
        self.cfg, self.grammar = cfg, cfg.grammar
        self.names = [rules[0].name.text for rules in islice(self.grammar.rules.values(), 500)]
        self.prime = next((name[-1] for name in self.names if name[-1] in "'′’"), "")
        self.tail = next((found[1].lower() for found in map(_TAIL.search, self.names) if found), "")
        self.given = {entry.symbol.key for _, entry in self.grammar.declared(Use, Start) if entry.symbol}
        self.given |= {*self.grammar.precedence, *(rule.name.key for rule in self.grammar.definitions)}
        self.series: dict[tuple[str, str], Iterator[str]] = {}

    def fresh(self, root: str, role: str, stem: str = "", level: bool = False) -> tuple[str, str]:
        """The key and the text of a name for a rule that comes from `root`. It is named after that, or after `stem`."""
        text = stem or self.grammar.rules[root][0].name.text
        candidates = self._level_names(text, role) if level else self._candidates(text, role)
        scope = self.grammar.notation.scope_of(root)
        for name in self.series.setdefault((text, role), candidates):
            key = scope + key_of(name)
            number = self.cfg.numbers.get(key)
            used = number is not None and (self.cfg.productions[number] or self.cfg.users[number])
            if not (used or key in self.given or key in self.grammar.tokens or name in self.grammar.notation.keywords):
                break
        self.given.add(key)
        return key, name

    def _level_names(self, name: str, role: str) -> Iterator[str]:
        """`T`, `F` or `E1` below `E`. Below `expr` come `product` and `unary`, written as the file writes its names."""
        stem = name.strip("<>")
        if name == stem and is_capital(stem.rstrip(_MARKS)):
            yield from _LETTERS.get(role, "")
            yield from (f"{stem[0]}{number}" for number in count(1))
        word = role.upper() if stem.isupper() and len(stem) > 1 else role.title() if stem[0].isupper() else role
        yield name.replace(stem, word)
        yield from self._candidates(name, role)

    def _candidates(self, name: str, role: str) -> Iterator[str]:
        opening, closing = ("<", ">") if name.startswith("<") else ("", "")
        stem = name[len(opening) : len(name) - len(closing)].rstrip(_MARKS)
        short = self.grammar.native and not opening and not self.tail and is_capital(stem)
        if short or (self.prime and not opening and (role == "tail" or is_capital(stem))):
            yield from (stem + (self.prime or "'") * primes for primes in range(1, _MOST_PRIMES + 1))
            yield from (f"{stem.rstrip('0123456789')}{number}" for number in count(1))
        word = self.tail if role == "tail" and self.tail else role
        if not stem.lower().endswith(word):
            stem = self._compound(stem, word, bool(opening))
            yield opening + stem + closing
        yield from (f"{opening}{stem}{number}{closing}" for number in count(2))

    def _compound(self, stem: str, word: str, bracketed: bool) -> str:
        joints = (re.search(r"(?<=\w)[ _-](?=\w)|(?<=[a-z])(?=[A-Z])", name) for name in (stem, *self.names))
        usual = " " if bracketed else "" if stem[:1].isupper() and not stem.isupper() else "_"
        joint = next((found[0] for found in joints if found and (bracketed or found[0] != " ")), usual)
        if stem.isupper() and len(stem) > 1:
            return stem + (joint or "_") + word.upper()
        return stem + joint + (word if joint else word.title())
