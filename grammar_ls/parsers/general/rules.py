"""The productions that the general parser runs on: the grammar's own, or those that precedence leaves."""

from grammar_ls.analysis.cfg import Production
from grammar_ls.analysis.decisions.decisions import Decisions
from grammar_ls.analysis.decisions.forms import Form
from grammar_ls.analysis.decisions.operators import Operator, OperatorRule
from grammar_ls.analysis.decisions.rows import branch_of, nested_powers
from grammar_ls.analysis.sets.sets import Sets


class Rules:
    """The grammar as it is written. The lists are indexed by symbol."""

    def __init__(self, sets: Sets) -> None:
        self.cfg = sets.cfg
        self.sets = sets
        self.bits = sets.cfg.bits

    def forms(self, head: int) -> list[Form]:
        return [Form.of((head, index), own) for index, own in enumerate(self.cfg.productions[head])]

    def written(self, symbol: int) -> int | None:
        """The symbol of the grammar that this one stands for."""
        return symbol


class RankedRules(Rules):
    """An operator rule has a copy for each binding power, which takes only operators of at least that power.

    A right operand is such a copy, and may not end before an operator that it could take. An operator that has no
    level is taken by every copy, as Bison shifts by default. A middle operand, as in `e BETWEEN e AND e`, is a copy in
    which the token that closes it is barred as an operator.
    """

    def __init__(self, sets: Sets, decisions: Decisions) -> None:
        super().__init__(sets._replace(nullable=[*sets.nullable], first=[*sets.first], follow=[*sets.follow]))
        self.bits = [*self.bits]
        found = decisions.operator_rules.items()
        self.ranked = {head: rule for head, rule in found if rule.ambiguous and len(rule.missing) < len(rule.operators)}
        self._nested = nested_powers(self.ranked.values())
        self._copies = {head: (rule, 0, 0) for head, rule in self.ranked.items()}
        self._operands: dict[tuple[int, int, int, int], int] = {}
        self._bodies: dict[int, Production] = {}
        self._after = {head: decisions.climbing_follow.of(head) for head in self.ranked}

    def forms(self, head: int) -> list[Form]:
        if head in self._bodies:
            return [Form(self._bodies[head], ((),) * (len(self._bodies[head]) + 1))]
        if head not in self._copies:
            return [self._with_operands(form, head, index) for index, form in enumerate(super().forms(head))]
        rule, power, barred = self._copies[head]
        forms = [(form, form) for form in rule.operands]
        for operator in rule.operators:
            if operator.kind == "prefix":
                forms.append((operator.form, self._operation(head, rule, operator, barred)))
            elif operator.tokens & ~barred and (not operator.level or branch_of(rule, operator).power >= power):
                allowed = operator._replace(tokens=operator.tokens & ~barred)
                forms.append((operator.form, self._operation(head, rule, allowed, barred)))
        order = {form: number for number, form in enumerate(rule.forms)}
        return [form for _, form in sorted(forms, key=lambda pair: order[pair[0]])]

    def written(self, symbol: int) -> int | None:
        if symbol in self._bodies:
            return self.written(self._bodies[symbol][0]) if self._bodies[symbol] else None
        return self._copies[symbol][0].rule if symbol in self._copies else symbol

    def _with_operands(self, form: Form, head: int, index: int) -> Form:
        powers = [self._nested.get((head, index, dot)) for dot in range(len(form.symbols))]
        pairs = zip(form.symbols, powers, strict=True)
        return form._replace(symbols=tuple(self._operand(s, power, 0) if power else s for s, power in pairs))

    def _operation(self, head: int, rule: OperatorRule, operator: Operator, barred: int) -> Form:
        _, powers, _, forbidden = branch_of(rule, operator)
        symbols, middle = list(operator.form.symbols), dict(operator.middle)
        for dot, power in enumerate(powers):
            if power and dot in middle:
                symbols[dot] = self._operand(rule.rule, 0, 0, self.bits[symbols[dot + 1]])
            elif power:
                symbols[dot] = self._operand(rule.rule, power, forbidden, barred)
        before, left = list(operator.form.before), int(operator.kind != "prefix")
        first, nullable = self.sets.first_of(operator.form.symbols[left:])
        if operator.tokens != first and not nullable:
            # The form has several levels, and this one holds only for some of its tokens.
            symbols.insert(left, self._guard(operator.tokens))
            before.insert(left, ())
        return Form(tuple([head, *symbols[1:]] if left else symbols), tuple(before))

    def _operand(self, head: int, power: int, forbidden: int, barred: int = 0) -> int:
        if (key := (head, power, forbidden, barred)) not in self._operands:
            rule, sets = self.ranked[head], self.sets
            taken, refused = 0, barred
            for operator in (own for own in rule.operators if own.kind != "prefix"):
                binds = bool(operator.level) and branch_of(rule, operator).power >= power
                taken, refused = taken | operator.tokens * binds, refused | operator.tokens * (not binds)
            stops = sets.follow[head] & ~(taken & ~refused & ~self._after[head]) & ~forbidden
            copy = self._add(sets.nullable[head], sets.first[head], sets.follow[head])
            operand = self._operands[key] = self._add(sets.nullable[head], sets.first[head], stops)
            self._copies[copy], self._bodies[operand] = (rule, power, barred), (copy,)
        return self._operands[key]

    def _guard(self, tokens: int) -> int:
        """A symbol that matches nothing, and only before one of these tokens."""
        guard = self._add(True, 0, tokens)
        self._bodies[guard] = ()
        return guard

    def _add(self, nullable: bool, first: int, follow: int) -> int:
        self.sets.nullable.append(nullable)
        self.sets.first.append(first)
        self.sets.follow.append(follow)
        self.bits.append(0)
        return len(self.bits) - 1
