"""Infer a file's dialect from its rules: its notation, what ends a rule, and what it writes for empty."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import islice, pairwise
from operator import attrgetter
from typing import NamedTuple

from grammar_ls.grammar.declarations import Epsilon, NotationName, Precedence, Start, SymbolDeclaration, Terminal
from grammar_ls.grammar.model import Symbol
from grammar_ls.notations.native.statements import Statement
from grammar_ls.notations.native.words import glues_a_rule, is_wordlike, split_glued, split_hyphens
from grammar_ls.notations.spelling import (
    BAR,
    DOUBTFUL_EMPTIES,
    EMPTY_WORDS,
    END_WORDS,
    RARE_EMPTIES,
    TERMINATORS,
    is_capital,
    is_name,
    is_usual,
    key_of,
)
from grammar_ls.text.series import Series


class Dialect(NamedTuple):
    """All that the reading of a rule depends on, beyond its own text."""

    notation: str
    terminator: str
    commas: bool
    ended: frozenset[str]
    """The rules in which a closing `$` is the end of input."""
    end_words: frozenset[str]
    """Words that are the end of input."""
    empties: frozenset[str]
    """Words that are empty as a whole alternative."""
    splits: dict[str, tuple[str, ...]]
    """Words that are several symbols, or none."""


Found = list[tuple[Statement, Symbol]]
"""Places in a file: tokens, each with its statement."""

_PLAINLY_EMPTY = ("empty", "Empty")
_COMPARISONS = frozenset(["<", ">", "<=", ">=", "=", "=="])
_CLUES, _DECLARATIONS, _TEXT = attrgetter("clues"), attrgetter("declarations"), attrgetter("text")


def _name(statement: Statement) -> str | None:
    return statement.name.key if statement.name else None


def _is_intact(statement: Statement) -> bool:
    return bool(statement.arrow and not statement.problems)


def _words(statement: Statement) -> Iterator[str]:
    return map(_TEXT, statement.bnf_tokens())


def first_in_each(statements: Iterable[Statement], find: Callable[[tuple[Symbol, ...]], Iterator[Symbol]]) -> Found:
    """Each statement among whose tokens `find` finds one, with the first."""
    return [(statement, token) for statement in statements if (token := next(find(statement.tokens), None))]


def _standing_as_words(tokens: tuple[Symbol, ...], words: set[str]) -> Iterator[Symbol]:
    for number, token in enumerate(tokens):
        if token.text in words:
            beside = tokens[max(number - 1, 0) : number + 2]
            # `X -> + TX` is a common way to write three symbols, so capitals must stand beside a name.
            others = [
                t for t in beside if t is not token and (is_name(t.text) if token.text.isupper() else t.key != BAR)
            ]
            if token.text.islower() or any(t.end < token.start or token.end < t.start for t in others):
                yield token


class DialectEvidence:
    """The clues of all the statements of a file, counted, and the dialect that follows from them."""

    def __init__(self, statements: Series[Statement], arrow: str) -> None:
        self.statements = statements
        self.arrow = arrow
        self.count = statements.tally(_CLUES)
        self.names = statements.grouped(_name)
        self._declarations = [entry for line in statements.where(_DECLARATIONS) for entry in line.declarations]
        self.tokens = {symbol.key for symbol in self.declared(Terminal)}
        self.tokens |= {symbol.key for symbol in self.declared(Precedence)}
        self.declared_notation = next((own.name for own in self._declarations if isinstance(own, NotationName)), None)
        self.patterned = {own.symbol.key for own in self._declarations if isinstance(own, Terminal) and own.pattern}

    def declared(self, kind: type[SymbolDeclaration]) -> list[Symbol]:
        return [entry.symbol for entry in self._declarations if isinstance(entry, kind)]

    def showing(self, clue: str) -> Found:
        """Each statement that gives a clue, with the token that shows it."""
        found = self.statements if self.count[clue] else ()
        return [(statement, statement.clues[clue]) for statement in found if clue in statement.clues]

    @cached_property
    def intact_rules(self) -> list[Statement]:
        """The rules that are not broken."""
        return list(self.statements.where(_is_intact))

    @property
    def word_counts(self) -> Counter[str]:
        return self.statements.tally(_words)

    @cached_property
    def words(self) -> set[str]:
        """Every token's text, but for the names of rules."""
        return self.word_counts.keys() - self.names.keys()

    @cached_property
    def long_names(self) -> int:
        """How many rule names are more than one capital, counted only while they are at most half."""
        most, found = len(self.names) // 2, 0
        for name in self.names:
            found += not is_capital(name)
            if found > min(most, 20):
                return len(self.names)
        return found

    @cached_property
    def glued(self) -> Found:
        """The votes for `compact`: words such as `aSb`, which join a rule's name to other symbols."""
        if self.long_names == len(self.names):
            return []
        others = self.words
        words = {word for word in others if glues_a_rule(word, self.names, self.tokens)}
        # Beside `THEN` and `WHILE`, `ELSE` is a word too, even if E, L and S are rules.
        if any(word.isupper() and sum(c.isupper() and c not in self.names for c in word) > 2 for word in others):
            words = {word for word in words if not (word.isalpha() and word.isupper())}
        # Likewise `Skip` beside `Then`.
        if any(word.istitle() and is_wordlike(word) and word[0] not in self.names for word in others):
            words = {word for word in words if not is_wordlike(word)}
        return first_in_each(self.intact_rules, lambda tokens: (t for t in tokens if t.text in words)) if words else []

    @cached_property
    def split_words(self) -> Found:
        """What `compact` splits, though it looks like a word: `goto`, or `Stmt` and `LP` between spaces."""
        words = {word for word in self.splits if word.isalpha() and (word.isupper() or is_wordlike(word))}
        words |= {word for word, parts in self.splits.items() if "_" in parts}
        return first_in_each(self.intact_rules, lambda tokens: _standing_as_words(tokens, words)) if words else []

    @cached_property
    def spaced(self) -> list[Statement]:
        """The votes against `compact`: rules that glue nothing, and part two symbols by a space."""
        gluing = {rule for rule, _ in self.glued}
        return [
            rule
            for rule in self.intact_rules
            if rule not in gluing
            and any(all(is_name(t.text) and not is_usual(t.text) for t in pair) for pair in pairwise(rule.tokens))
        ]

    def is_splittable(self, token: Symbol) -> bool:
        """A word that `compact` would split and `bnf` would not."""
        return is_name(token.text) and len(split_glued(token.text, self.names, self.tokens)) > 1

    @cached_property
    def has_doubtful_commas(self) -> bool:
        """Whether commas stand between symbols, but neither beside quoted ones nor in rules that end as ISO's do."""
        if not self.count["commas"] or self.count["last ;"] or self.count["last ."]:
            return False
        return not any("quotes" in rule.clues for rule, _ in self.showing("commas"))

    @cached_property
    def notation(self) -> str:
        if self.declared_notation:
            return self.declared_notation
        count, glued = self.count, len(self.glued)
        if glued > self.long_names and glued >= max(count["ebnf"], len(self.spaced)):
            return "compact"
        # One half-typed rule, or the spelling of a few tokens, does not outweigh rules that are plainly BNF.
        plain = count["bnf"] > count["unfinished"] or self.has_doubtful_commas
        if plain and 0 < count["ebnf"] <= 1 + count["spelling"]:
            others = [rule for rule, _ in self.showing("ebnf") if "spelling" not in rule.clues]
            if not others or (len(others) == 1 and "closing" in others[0].clues):
                return "bnf"
        if count["ebnf"] != count["bnf"]:
            return "ebnf" if count["ebnf"] > count["bnf"] else "bnf"
        textbook_arrow = self.arrow[-1] not in ":="
        if count["ebnf"]:
            return "bnf" if textbook_arrow and count["unfinished"] < count["bnf"] else "ebnf"
        brackets = count["brackets"] or count["wrapped"]
        leans = count["hint"] or count["quotes"] or (count["brackets"] and not textbook_arrow)
        iso = count["commas"] and count["last ;"] and self.arrow == "=" and not count["juxtaposed"]
        grouped = any(token.text == "(" for _, token in self.showing("brackets"))
        # An author who quotes words would quote brackets too, if they were terminals.
        quoting = count["quotes"] and count["meta"] and not textbook_arrow
        return "ebnf" if count["ebnf?"] or iso or grouped or quoting or (brackets and leans) else "bnf"

    @cached_property
    def terminator(self) -> tuple[str, bool]:
        """The sign that ends rules, if any, and whether that is certain."""
        count = self.count
        sign = max(TERMINATORS, key=lambda sign: count[f"last {sign}"])
        last = count[f"last {sign}"]
        if not last:
            return "", True
        quoting = count["hint"] and not count["bnf"] and not count[f"inner {sign}"]
        if count[f"lone {sign}"] or self.notation == "ebnf" or quoting:
            return sign, True
        rules = len(self.intact_rules)
        if count[f"inner {sign}"]:
            return (sign, False) if last == rules > 2 else ("", True)
        return (sign, last == rules) if 2 * last > rules else ("", True)

    @cached_property
    def has_not_equal(self) -> bool:
        """Whether `<>` stands alone only among other comparisons, as in Pascal, and so does not mean empty."""
        owners = {_name(statement) for statement, _ in self.showing("alone <>")}
        listed = ({word for rule in self.names[name] for word in _words(rule)} for name in owners if name)
        return bool(owners) and all(not any(map(is_name, words)) and len(words & _COMPARISONS) > 1 for words in listed)

    @cached_property
    def _writes_empty(self) -> bool:
        return bool(
            self.count["empty"] or (self.count["alone <>"] and not self.has_not_equal) or self.declared(Epsilon)
        )

    @cached_property
    def _has_sure_empty(self) -> bool:
        return self._writes_empty or bool(self.count["blank"] or self.count[f"blank {self.terminator[0]}"])

    def may_be_empty(self, word: str) -> bool:
        """Whether a word only ever stands as a whole alternative, in a file with no other way to say empty."""
        alone, inner = self.count[f"alone {word}"], self.count[f"inner {word}"]
        # A rare one is only reported, so a mistake may put it inside an alternative now and then.
        if not alone or inner > (alone // 5 if word in RARE_EMPTIES else 0) or self._is_taken(word):
            return False
        if self.splits.get(word) == () or any(word in parts for parts in self.splits.values()):
            return False
        return word in _PLAINLY_EMPTY or not self._has_sure_empty

    def _is_read_as_empty(self, word: str) -> bool:
        return word.isalpha() and self.may_be_empty(word) and not self._writes_empty

    def is_empty_in_doubt(self, word: str) -> bool:
        """`empty` is in doubt only beside another way to say it, and one half-typed alternative is none."""
        outweighed = self._writes_empty or (self._has_sure_empty and self.count[f"alone {word}"] == 1)
        return self.may_be_empty(word) and (word not in _PLAINLY_EMPTY or outweighed)

    @cached_property
    def splits(self) -> dict[str, tuple[str, ...]]:
        split = split_glued if self.notation == "compact" else split_hyphens
        words = self.words if self.notation == "compact" or self.count["hyphen"] else ()
        splits = {word: parts for word in words if len(parts := split(word, self.names, self.tokens)) > 1}
        return splits | {symbol.text: () for symbol in self.declared(Epsilon)}

    @cached_property
    def dialect(self) -> Dialect:
        start = [symbol.key for symbol in self.declared(Start) if symbol.key in self.names]
        start = start or [*islice(self.names, 1)]
        taken = {word for word in EMPTY_WORDS for form in (word, word.title(), word.upper()) if self._is_taken(form)}
        taken |= {"<>"} if self.has_not_equal else set()
        return Dialect(
            notation=self.notation,
            terminator=self.terminator[0],
            commas=self.notation == "ebnf" and self.count["commas"] >= max(self.count["juxtaposed"], 1),
            ended=frozenset(start if self.count["end"] else ()),
            end_words=frozenset(self._end_words(start)),
            empties=(EMPTY_WORDS - taken).union(filter(self._is_read_as_empty, DOUBTFUL_EMPTIES)),
            splits=self.splits,
        )

    def _end_words(self, start: list[str]) -> list[str]:
        """`EOF` is the end of input if it has no definition, always stands last, and is no mere entry in a list."""
        in_start = any("last EOF" in rule.clues for key in start for rule in self.names[key])
        if self.count["inner EOF"] or not (in_start or self.count["closing EOF"]):
            return []
        return [word for word in END_WORDS if word not in self.names and word not in self.patterned]

    def _is_taken(self, word: str) -> bool:
        return key_of(word) in self.names or key_of(word) in self.tokens
