"""`analyze --constraints` and `analyze --why`: set constraints as text and as JSON data."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from grammar_ls.analysis.explain.why import SetName, why
from grammar_ls.analysis.names import symbol_names
from grammar_ls.analysis.sets.constraints import Constraint, constraint_of, why_nullable
from grammar_ls.analysis.sets.sets import Sets
from grammar_ls.checks.explain.reasons import constraint_text, origin_text
from grammar_ls.text.escaping import printable

_COLUMN = 60


class Membership(NamedTuple):
    name: SetName
    rule: int
    token: int | None
    """None for ε."""
    chain: list[Constraint]
    """From where the token is written to the set that was asked about. Empty if it is not in that."""


def memberships(sets: Sets, rule: int, token: int | None) -> list[Membership]:
    if token is None:
        return [Membership("FIRST", rule, None, why_nullable(sets, rule))]
    asked: dict[SetName, int] = {"FIRST": sets.first[rule], "FOLLOW": sets.follow[rule]}
    return [
        Membership(name, rule, token, [constraint_of(sets, step) for step in reversed(steps)])
        for name, tokens in asked.items()
        for steps in [why(sets, name, rule, token) if tokens & sets.cfg.bits[token] else []]
    ]


class ConstraintView:
    def __init__(self, sets: Sets) -> None:
        self.sets, self.cfg = sets, sets.cfg
        self.names = symbol_names(sets.cfg)

    def name(self, symbol: int | None) -> str:
        return "ε" if symbol is None else self.names.get(symbol) or self.cfg.spell(symbol)

    def number(self, constraint: Constraint) -> int | None:
        """Only the productions that the user wrote have one."""
        place = constraint.production
        return self.cfg.production_numbers[place] if place and place[0] not in self.cfg.helpers else None

    def json(self, constraint: Constraint) -> dict[str, Any]:
        head = constraint.production[0] if constraint.production else constraint.symbol
        return {
            "constraint": constraint_text(self.sets, self.name, constraint),
            "rule": self.name(self.cfg.owner(head)),
            "production": constraint.production and origin_text(self.sets, self.name, constraint, within=False),
            "number": self.number(constraint),
        }

    def lines(self, constraints: Iterable[Constraint]) -> Iterator[str]:
        """Each constraint beside its production."""
        rows = [(constraint_text(self.sets, self.name, constraint), constraint) for constraint in constraints]
        column = min(max((len(text) for text, _ in rows), default=0), _COLUMN)
        digits = len(str(max((self.number(constraint) or 0 for _, constraint in rows), default=0)))
        for text, constraint in rows:
            origin = origin_text(self.sets, self.name, constraint)
            yield printable(f"{text:{column}}   {self.number(constraint) or '':>{digits}} {origin}")

    def membership_json(self, found: Membership) -> dict[str, Any]:
        return {
            "set": found.name,
            "rule": self.name(found.rule),
            "token": self.name(found.token),
            "member": bool(found.chain),
            "chain": [*map(self.json, found.chain)],
        }

    def membership_lines(self, found: Membership) -> Iterator[str]:
        token, where = self.name(found.token), f"{found.name}({self.name(found.rule)})"
        yield printable(f"{token} ∈ {where}, because" if found.chain else f"{token} ∉ {where}")
        yield from (f"  {line}" for line in self.lines(found.chain))
