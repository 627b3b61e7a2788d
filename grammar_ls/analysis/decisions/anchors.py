"""The tokens at which a parser can take up its work again after an error."""

from functools import cache
from typing import NamedTuple

from grammar_ls.analysis.bitsets import union
from grammar_ls.analysis.cfg import END, Production
from grammar_ls.analysis.decisions.plan import Plan

_DEEPEST = 50
"""Sequences inside one another whose symbols give anchors."""

_FORMS = 200
"""Sentential forms that are expanded to find the second tokens of an option."""


class Separator(NamedTuple):
    """The token that begins each further round of a list, as the comma of `{ "," item }`, or an operator."""

    token: int = 0
    items: int = 0
    """The tokens that can come after it. To meet one of them instead suggests that the separator is missing."""


class Opener(NamedTuple):
    """The token that begins an option, as in `[ "var" declarations ]`, and the two tokens that can come after it."""

    token: int = 0
    first: int = 0
    second: int = 0


class Resumption(NamedTuple):
    first: int
    nullable: bool
    anchors: int
    """The tokens that the symbol can take if some of its beginning is missing."""
    separator: Separator
    opener: Opener = Opener()


class Anchors:
    def __init__(self, plan: Plan) -> None:
        self.plan, self.sets, self.cfg = plan, plan.sets, plan.cfg
        self.of = cache(self._of)
        self._anchors: dict[int, int] = {}

    def is_sequence(self, symbol: int) -> bool:
        """Whether it is a nonterminal that has no choice to make. A parser enters it on any token."""
        return (
            len(self.cfg.productions[symbol]) == 1 and self.plan.productive[symbol] and symbol not in self.plan.climbing
        )

    def _of(self, symbol: int, operators: bool) -> Resumption:
        """With `operators`, it is about the operators that can come after an operand of the rule `symbol`."""
        separator = self._separator(symbol, operators)
        if not operators:
            anchors, opener = self._anchors_of(symbol), Opener() if separator.token else self._opener(symbol)
            return Resumption(self.sets.first[symbol], self.sets.nullable[symbol], anchors, separator, opener)
        first = union(self.plan.operators(symbol).tokens)
        return Resumption(first, True, first | separator.items, separator)

    def _anchors_of(self, symbol: int, depth: int = 0) -> int:
        if symbol not in self._anchors:
            anchors = self.sets.first[symbol] | self._separator(symbol, False).items
            anchors |= self.of(symbol, True).first if symbol in self.plan.climbing else 0
            for inner in self.cfg.productions[symbol][0] if self.is_sequence(symbol) and depth < _DEEPEST else ():
                anchors |= self._anchors_of(inner, depth + 1)
            self._anchors[symbol] = anchors
        return self._anchors[symbol]

    def _opener(self, head: int) -> Opener:
        cfg, own = self.cfg, self.cfg.productions[head]
        if len(own) != 2 or all(own) or head in self.plan.climbing:
            return Opener()
        body = own[0] or own[1]
        token = cfg.bits[body[0]] & self.plan.row(head).tokens[own.index(body)] & ~cfg.bits[END] if body else 0
        second = self._second(body[1:]) & ~cfg.bits[END] if token else 0
        return Opener(token, self.sets.first_of(body[1:])[0] & ~cfg.bits[END], second) if second else Opener()

    def _second(self, symbols: Production) -> int:
        """Tokens that can come second in the sequence. In a large grammar some may be left out."""
        tokens, agenda = 0, [symbols] if symbols else []
        for form in agenda:
            if self.cfg.is_terminal(form[0]):
                tokens |= self.sets.first_of(form[1:])[0]
            for production in self.cfg.productions[form[0]][: _FORMS - len(agenda)]:
                if (longer := (*production, *form[1:])[:4]) and longer not in agenda:
                    agenda.append(longer)
        return tokens

    def _separator(self, head: int, operators: bool) -> Separator:
        cfg = self.cfg
        if not operators and (not cfg.productions[head] or not self.sets.nullable[head] or head in self.plan.climbing):
            return Separator()
        row = self.plan.operators(head) if operators else self.plan.row(head)
        for branch, tokens in zip(row.branches, row.tokens, strict=True):
            body, tokens = branch.form.symbols[operators:], tokens & ~cfg.bits[END]
            repeats = len(body) == 2 if operators else len(body) > 2 and body[-1] == head
            if tokens and repeats and cfg.is_one_token(body[0]):
                token = cfg.members(tokens & self.sets.first[body[0]])[:1]
                return (
                    Separator(cfg.bits[token[0]], self.sets.first[body[1]] & ~cfg.bits[END]) if token else Separator()
                )
        return Separator()
