"""The conflicts that left recursion hides, and that a parser still meets when it climbs."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from grammar_ls.analysis.bitsets import union
from grammar_ls.analysis.cfg import END, Choice
from grammar_ls.analysis.decisions.forms import Form
from grammar_ls.analysis.decisions.operators import Occurrence, OperatorRule
from grammar_ls.analysis.ll.conflicts import FIRST_FIRST, FIRST_FOLLOW
from grammar_ls.analysis.sets.sets import Sets


class Clash(NamedTuple):
    kind: str
    choices: tuple[Choice, ...]
    tokens: int


def parting(one: Form, other: Form) -> tuple[Choice, Choice]:
    """The first productions in which two forms of a rule differ. They belong to one nonterminal."""
    return next((mine, theirs) for mine, theirs in zip(one.choices, other.choices, strict=False) if mine != theirs)


def clashes(sets: Sets, rule: OperatorRule, after: int) -> Iterator[Clash]:
    """The clashes of `rule` that `find_conflicts` leaves out. `after` is its `ClimbingFollow`."""
    starts = [(form, *sets.first_of(form.symbols)) for form in rule.forms if form.symbols[:1] != (rule.rule,)]
    yield from _between_forms(sets, [(form, tokens) for form, tokens, _ in starts])
    follow = sets.follow[rule.rule]
    for empty in [form for form, _, nullable in starts if nullable][:1]:
        for form, tokens, _ in starts:
            if form is not empty and tokens & follow and _is_hidden(sets, pair := parting(form, empty)):
                yield Clash(FIRST_FOLLOW, pair, tokens & follow)
    infix = [operator for operator in rule.operators if operator.kind != "prefix"]
    yield from _between_forms(sets, [(operator.form, operator.tokens) for operator in infix])
    if leaving := [operator for operator in infix if operator.tokens & after]:
        tokens = union(operator.tokens for operator in leaving) & after
        yield Clash(FIRST_FOLLOW, tuple(dict.fromkeys(operator.choice for operator in leaving)), tokens)


def _between_forms(sets: Sets, forms: list[tuple[Form, int]]) -> Iterator[Clash]:
    found: dict[tuple[Choice, Choice], int] = {}
    seen = 0
    for number, (form, tokens) in enumerate(forms):
        shared = tokens & seen
        seen |= tokens
        for earlier, others in forms[:number] if shared else ():
            if shared & others and _is_hidden(sets, pair := parting(earlier, form)):
                found[pair] = found.get(pair, 0) | shared & others
                shared &= ~others
    productions = sets.cfg.productions
    for ((head, one), (_, other)), tokens in found.items():
        # A repeated alternative has a finding of its own.
        if productions[head][one] != productions[head][other]:
            yield Clash(FIRST_FIRST, ((head, one), (head, other)), tokens)


def _is_hidden(sets: Sets, pair: tuple[Choice, Choice]) -> bool:
    return any(sets.recurs_at(head, sets.cfg.productions[head][index]) is not None for head, index in pair)


class ClimbingFollow:
    """What can follow an operator rule, apart from the operators that follow it as their own operand."""

    def __init__(self, sets: Sets, rules: Iterable[OperatorRule]) -> None:
        self.sets, self.cfg = sets, sets.cfg
        self.rules = {rule.rule: rule for rule in rules}
        self.parts = frozenset[int]().union(*(rule.parts for rule in self.rules.values()))
        self._operands: set[Occurrence] = {o for r in self.rules.values() for op in r.operators for o in op.nested}

    @cached_property
    def _in_forms(self) -> dict[int, list[tuple[int, tuple[int, ...]]]]:
        """For each symbol that a form calls as an ordinary nonterminal: the form's rule, and what comes after."""
        calls: dict[int, list[tuple[int, tuple[int, ...]]]] = {}
        for head, rule in self.rules.items():
            right = {operator.form: operator.right for operator in rule.operators}
            closed = {(operator.form, dot) for operator in rule.operators for dot, _ in operator.middle}
            for form in rule.forms:
                for dot, symbol in enumerate(form.symbols):
                    if closed and (form, dot) in closed:
                        continue
                    rest = form.symbols[dot + 1 :]
                    if dot in right.get(form, ()):
                        calls.setdefault(symbol, []).append((END, rest))
                    elif (dot or symbol != head) and (symbol in self.rules or symbol in self.parts):
                        calls.setdefault(symbol, []).append((head, rest))
        return calls

    @cached_property
    def dissolved(self) -> frozenset[int]:
        """The helper rules and groups that no parser calls, because every use of them is written out in a form."""
        cfg, parts = self.cfg, self.parts
        called = [
            part
            for part in parts
            if part in cfg.start or part in self._in_forms or cfg.users[part] - parts - self.rules.keys()
        ]
        left = set(parts).difference(called)
        for part in called:
            if part not in self.rules:
                inner = left.intersection(symbol for own in cfg.productions[part] for symbol in own)
                left -= inner
                called += inner
        return frozenset(left - self.rules.keys())

    def of(self, rule: int) -> int:
        cfg, sets = self.cfg, self.sets
        tokens, agenda = 0, [rule]
        for symbol in agenda:
            tokens |= cfg.bits[END] if symbol in cfg.start else 0
            for head, rest in self._calls(symbol):
                first, nullable = sets.first_of(rest)
                tokens |= first
                if nullable and head in self.parts and head not in self.rules:
                    agenda += [head] * (head not in agenda)
                elif nullable and head != END:
                    tokens |= sets.follow[head]
        return tokens

    def _calls(self, symbol: int) -> Iterator[tuple[int, tuple[int, ...]]]:
        """The caller is END for a right operand: what follows the whole operation is a matter of levels."""
        yield from self._in_forms.get(symbol, ())
        for head in self.cfg.users[symbol] - self.dissolved - self.rules.keys():
            for index, production in enumerate(self.cfg.productions[head]):
                dot = -1
                for _ in range(production.count(symbol)):
                    dot = production.index(symbol, dot + 1)
                    yield END if (head, index, dot) in self._operands else head, production[dot + 1 :]
