"""The alternatives of a left-recursive rule, with the helper rules and groups at their edges written out.

`Expr -> Binary` with `Binary -> Expr Op Expr` gives the one form `Expr Op Expr`, which remembers both productions.
"""

from collections.abc import Iterator
from typing import NamedTuple

from grammar_ls.analysis.cfg import Choice, Kind, Production
from grammar_ls.analysis.sets.sets import Sets

MOST_FORMS = 2_000
"""Forms of one rule. Options in a row can double them again and again."""

_LONGEST_CHAIN = 50
"""Rules through which an alternative is followed to see whether it begins or ends with the operator rule."""


class Form(NamedTuple):
    symbols: Production
    before: tuple[tuple[Choice, ...], ...]
    """The productions that a leftmost derivation takes just before each symbol, and then after the last."""

    @classmethod
    def of(cls, choice: Choice, production: Production) -> "Form":
        return cls(production, ((choice,), *[()] * len(production)))

    @property
    def choices(self) -> list[Choice]:
        return [choice for own in self.before for choice in own]

    def expanded(self, dot: int, index: int, production: Production) -> "Form":
        """The form with the symbol at `dot` replaced by its production `index`."""
        inner = [(*self.before[dot], (self.symbols[dot], index)), *[()] * len(production)]
        inner[-1] += self.before[dot + 1]
        symbols = (*self.symbols[:dot], *production, *self.symbols[dot + 1 :])
        return Form(symbols, (*self.before[:dot], *inner, *self.before[dot + 2 :]))


def write_out(sets: Sets, rule: int, direct: bool = False) -> list[Form] | None:
    """The forms of `rule`, or None if its left recursion is not that of an operator rule.

    Each form either begins with the rule itself or cannot lead back to it on the left. With `direct`, the end of an
    alternative is left as it is written.
    """
    cfg, cycle = sets.cfg, sets.cycles[rule]
    writer = _Writer(sets, rule)
    if writer.leftmost_paths(rule) > MOST_FORMS:
        return None
    agenda = [Form.of((rule, index), own) for index, own in enumerate(cfg.productions[rule])][::-1]
    forms: list[Form] = []
    for _ in range(MOST_FORMS * 4):
        if not agenda:
            return forms if len(forms) <= MOST_FORMS else None
        form = agenda.pop()
        first = int(form.symbols[:1] == (rule,))
        if not first and form.symbols and form.symbols[0] in cycle:
            if len(form.before[0]) > _LONGEST_CHAIN or any(head == form.symbols[0] for head, _ in form.before[0]):
                return None
            agenda += writer.expansions(form, 0)[::-1]
        elif not cycle.isdisjoint(sets.left_corners(form.symbols)[1:]):
            return None
        elif not direct and (longer := list(writer.at_end(form, first))):
            agenda += longer[::-1]
        else:
            forms.append(form)
    return None


class _Writer:
    def __init__(self, sets: Sets, rule: int) -> None:
        self.sets, self.cfg, self.rule = sets, sets.cfg, rule
        self._ends: dict[tuple[int, bool], bool] = {}
        self._paths = {rule: 1}

    def leftmost_paths(self, symbol: int, depth: int = 0) -> int:
        """A lower bound on the number of forms of `symbol`, which is far cheaper than writing them."""
        cycle, count = self.sets.cycles[self.rule], 0
        for own in self.cfg.productions[symbol]:
            if own and own[0] in cycle and own[0] not in self._paths and depth < _LONGEST_CHAIN:
                self._paths[own[0]] = 1
                self._paths[own[0]] = self.leftmost_paths(own[0], depth + 1)
            count += self._paths.get(own[0], 1) if own else 1
        return count

    def expansions(self, form: Form, dot: int) -> list[Form]:
        return [form.expanded(dot, index, own) for index, own in enumerate(self.cfg.productions[form.symbols[dot]])]

    def at_end(self, form: Form, first: int) -> Iterator[Form]:
        """The forms that bring a right operand into view, where that needs no choice after the first token."""
        dot = len(form.symbols) - 1
        if dot < first or any(head == form.symbols[dot] for head, _ in form.choices):
            return
        last, productions = form.symbols[dot], self.cfg.productions
        if dot == first == 1 and self.cfg.kind(last) in (Kind.LOOP, Kind.ONCE):
            # `e ( "^" e )*` has the sentences of `e "^" e`: the recursion makes the further rounds.
            *body, loop = productions[last][0]
            if body and self._ends_in_rule(body[-1], len(body) == 1):
                once = form.expanded(dot, 0, productions[last][0])
                yield once.expanded(len(once.symbols) - 1, 1, productions[loop][1])
        elif last != self.rule and self._ends_in_rule(last, dot == first):
            yield from self.expansions(form, dot)

    def _ends_in_rule(self, symbol: int, may_choose: bool, depth: int = 0) -> bool:
        productions = self.cfg.productions[symbol]
        if symbol == self.rule:
            return True
        if (len(productions) > 1 and not may_choose) or depth > _LONGEST_CHAIN:
            return False
        if symbol in self.sets.cycles and symbol not in self.sets.cycles[self.rule]:
            return False
        if (symbol, may_choose) not in self._ends:
            self._ends[symbol, may_choose] = False
            self._ends[symbol, may_choose] = any(
                own and self._ends_in_rule(own[-1], may_choose and len(own) == 1, depth + 1) for own in productions
            )
        return self._ends[symbol, may_choose]
