"""Rules that spell tokens letter by letter, such as `name = letter { letter | digit }`, and are not yet `%lexical`."""

import re
from collections.abc import Iterator
from functools import cached_property

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.cfg import Cfg, Kind, Production
from grammar_ls.caching import cached_per_object
from grammar_ls.grammar.model import literal_value
from grammar_ls.graphs import reached

_ALPHABET = 6
"""Single letters or digits that a rule has to list to be an alphabet, unless its name says so."""
_CHARACTER_NAME = r"(?i)letter|digit|alpha|alnum|char|lower|upper|unicode|emoji|underscore"
_TOKEN_NAME = (
    r"(?i)ident|(?<![a-z])id(?![a-z])|name|word|num|(?<![a-z])int|float|real|decimal|hex|oct|double|str|char|comment|"
    r"const|literal|symbol|variable|exponent|fraction"
)
_SYNTAX_NAME = r"(?i)list|decl|expr|stmt|statement|seq|def|construct|instr|struct"
_PUNCTUATION = frozenset(",;:=()[]{}*/<>")
"""A rule that puts one of these between tokens is syntax."""


class TokenRules:
    """A token rule derives only characters, recurs through no other rule, and repeats an alphabet or is named so."""

    def __init__(self, analysis: Analysis) -> None:
        cfg = self._cfg = analysis.cfg
        self._sets = analysis.sets
        self._uses: dict[int, set[int]] = {}
        self._alphabets = {token for token in cfg.terminal_of_bit if _is_alphabet(cfg, token)}
        self._spelled: set[int] = set()
        if cfg.grammar.native:
            self._search()
        self.parts = self._below({own for own in self._spelled | self._alphabets if cfg.productions[own]})
        """The token rules, the alphabets, and whatever else they use."""

    def _search(self) -> None:
        """From the leaves up, so that a rule which recurs through another is never reached."""
        cfg = self._cfg
        short = {token for token in cfg.terminal_of_bit if _is_short(cfg, token)}
        leaves = (token for token in sorted(short) if token in self._alphabets or _text(cfg, token).isalnum())
        waiting = [*dict.fromkeys(rule for token in leaves for rule in self._users(token))]
        waiting += [rule for rule in cfg.rules if waiting and self._only_signs(rule, short)]
        for rule in waiting:
            if rule in short or not self.uses(rule) - {rule} <= short or not self._is_regular(rule):
                continue
            short.add(rule)
            waiting += self._users(rule)
            uses = self.uses(rule)
            letters = bool(uses & self._alphabets) or self._lists_characters(rule)
            if all(len(own) == 1 for own in self._productions(rule)) or self._is_wide_choice(rule):
                self._alphabets |= {rule} if letters and not uses & self._spelled else set()
            elif (letters and self._repeats_letters(rule)) or ((letters or uses & self._spelled) and self._named(rule)):
                self._spelled.add(rule)

    def _is_wide_choice(self, rule: int) -> bool:
        """An alphabet with an empty alternative, which is most often a mistake."""
        lengths = [len(own) for own in self._productions(rule)]
        return max(lengths) == 1 and len(lengths) > _ALPHABET

    def _only_signs(self, rule: int, short: set[int]) -> bool:
        first = self._cfg.productions[rule][0]
        return len(first) < 2 and all(own in short or own in self._cfg.helpers for own in first)

    def uses(self, rule: int) -> set[int]:
        if rule not in self._uses:
            symbols = {symbol for own in self._productions(rule) for symbol in own}
            self._uses[rule] = {symbol for symbol in symbols if symbol not in self._cfg.helpers}
        return self._uses[rule]

    @cached_property
    def tokens(self) -> list[int]:
        """The rules that `%lexical` should name: those token rules that the syntax uses, in file order."""
        cfg = self._cfg
        spelled = {rule for rule in self._spelled if not self._sets.nullable[rule] and rule not in cfg.start}
        while True:
            inside = self._below(spelled)
            used = {own for rule in cfg.rules if rule not in inside or rule in cfg.start for own in self.uses(rule)}
            # The scanner could not tell a token from another rule that it can be, nor `a -1` from `a - 1`.
            others = used & (inside | self._alphabets)
            unfit = {rule for rule in spelled & used if self._can_be(rule) & others or self._is_signed(rule, used)}
            if not unfit:
                return cfg.in_file_order(spelled & used)
            spelled -= unfit

    @property
    def nullable(self) -> list[int]:
        """The rules that are named like tokens and can be empty, which no token can."""
        return self._cfg.in_file_order(own for own in self._spelled if self._sets.nullable[own] and self._named(own))

    def _is_signed(self, rule: int, used: set[int]) -> bool:
        signs = (own for own in self._cfg.members(self._sets.first[rule]) if _text(self._cfg, own) in "+-")
        return bool((self.uses(rule) - {rule}) & self._spelled) and not used.isdisjoint(signs)

    def _can_be(self, rule: int) -> set[int]:
        """The other symbols that a rule derives all by themselves."""
        found, nullable = [rule], self._sets.nullable
        for head in found:
            for own in self._cfg.productions[head]:
                solid = [symbol for symbol in own if not nullable[symbol]]
                found += [symbol for symbol in (solid or own) if len(solid) < 2 and symbol not in found]
        return set(found[1:])

    def _below(self, rules: set[int]) -> set[int]:
        return set(reached(rules, lambda rule: filter(self._cfg.productions.__getitem__, self.uses(rule))))

    def _users(self, symbol: int) -> list[int]:
        return sorted({self._cfg.owner(user) for user in self._cfg.users[symbol]})

    def _productions(self, rule: int) -> Iterator[Production]:
        return (own for head in (rule, *self._cfg.helpers_of(rule)) for own in self._cfg.productions[head])

    def _lists_characters(self, rule: int) -> bool:
        cfg = self._cfg
        rounds = ([symbol for symbol in own if symbol != rule] for own in self._productions(rule))
        alone = {own[0] for own in rounds if len(own) == 1 and cfg.is_terminal(own[0])}
        count = sum(len(text := _text(cfg, own)) == 1 and text.isalnum() for own in alone)
        return count >= _ALPHABET or (count > 1 and bool(re.search(_CHARACTER_NAME, cfg.keys[rule])))

    def _repeats_letters(self, rule: int) -> bool:
        """Whether it has a loop or recursion that reads one symbol at a time."""
        cfg = self._cfg
        heads = (head for head in (rule, *cfg.helpers_of(rule)) if cfg.kind(head) in (Kind.RULE, Kind.LOOP))
        rounds = [own for head in heads for own in cfg.productions[head] if head in own]
        return any(len(own) == 2 and self._spelled.isdisjoint(own) for own in rounds)

    def _named(self, rule: int) -> bool:
        name, texts = self._cfg.keys[rule], {_text(self._cfg, own) for own in self.uses(rule)}
        quoted = not texts.isdisjoint("\"'")
        return (
            bool(re.search(_TOKEN_NAME, name))
            and not re.search(_SYNTAX_NAME, name)
            and (quoted or not texts & _PUNCTUATION)
        )

    def _is_regular(self, rule: int) -> bool:
        """Whether it uses itself at one end of its own alternatives only."""
        own = self._cfg.productions[rule]
        inside = sum(rule in production for production in self._productions(rule)) > sum(rule in p for p in own)
        return not inside and (all(rule not in p[1:] for p in own) or all(rule not in p[:-1] for p in own))

    def clash_in(self, head: int, tokens: int = 0) -> bool:
        """Whether marking the token rules bears on a conflict or left recursion: it is in one, or on its letters."""
        if self._cfg.owner(head) in self._marked:
            return True
        return any(self._sets.first[rule] & tokens for rule in self.tokens)

    @cached_property
    def _marked(self) -> set[int]:
        return self._below(set(self.tokens))


token_rules = cached_per_object(TokenRules)


def conflicting_token_rules(analysis: Analysis) -> list[str]:
    """The keys of the rules to mark `%lexical`, if rules that spell tokens cause a conflict or are left-recursive."""
    if not (analysis.conflicts or analysis.sets.cycles) or not (found := token_rules(analysis)).parts:
        return []
    clashes = [(own.symbol, own.tokens) for conflicts in analysis.conflicts.values() for own in conflicts]
    clashes += [(symbol, 0) for symbol in analysis.sets.cycles]
    return [analysis.cfg.keys[rule] for rule in found.tokens] if any(found.clash_in(*own) for own in clashes) else []


def _text(cfg: Cfg, symbol: int) -> str:
    return literal_value(cfg.keys[symbol]) or cfg.keys[symbol]


def _is_alphabet(cfg: Cfg, terminal: int) -> bool:
    """A class such as `[a-z]`, or a terminal named like `letter`."""
    key = cfg.keys[terminal]
    return key.startswith("[") or (literal_value(key) is None and bool(re.search(r"(?i)letter|digit|alpha|alnum", key)))


def _is_short(cfg: Cfg, terminal: int) -> bool:
    """Whether a terminal can be part of a token: a character, a class, or a prefix such as `0x`."""
    text = literal_value(key := cfg.keys[terminal])
    if text is None:
        return terminal > 1 and (len(key) == 1 or _is_alphabet(cfg, terminal) or bool(re.search(_CHARACTER_NAME, key)))
    return len(text) == 1 or (len(text) == 2 and not text.isalpha())
