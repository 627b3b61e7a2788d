"""Separate the empty case: `S -> A | B`, where both can be empty, becomes `S -> a | b | ε`."""

from grammar_ls.analysis.ll.conflicts import NULLABLE_AMBIGUITY
from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.terms import Atom, Choice, Sequence, Subrule, Term, distinct, grouped, terms_in, with_subrules

_COPIED = 3
"""The most alternatives of a rule, and rules within rules, that are copied. Past that a new rule holds them."""


class NonEmpty:
    """Finds alternatives that derive what others do, except the empty string."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.rules: dict[str, Atom] = {}
        self._unfilled: list[str] = []

    def of(self, choice: Choice, depth: int = 0) -> Choice:
        draft = self.draft
        draft.protections.check_nullability(tuple(map(draft.leading, choice)))
        found: list[Sequence] = []
        for sequence in choice:
            if not draft.nullable(sequence):
                found.append(sequence)
                continue
            for index, term in enumerate(sequence):
                found += self.leading(term, sequence[index + 1 :], depth)
        return distinct(found)

    def leading(self, term: Term, rest: Sequence, depth: int = 0) -> list[Sequence]:
        """The ways of `term rest` in which the nullable `term` is not empty."""
        draft = self.draft
        if isinstance(term, Subrule):
            ways = self.of(term.choice, depth)
            if ways and term.repeat in ("*", "+"):
                loop = Subrule(ways, "*")
                ways = ((Subrule(ways, "+"),),) if draft.style.has_plus else ((*grouped(ways), loop),)
        elif isinstance(term, Atom) and not self._is_copied(term, depth):
            ways = ((self.rule(term.key),),) if term.key in draft.added or draft.first((term,)) else ()
        else:
            ways = self.of(draft.expansion(term), depth + 1)
        if len(ways) > 1 and rest and draft.style.groups:
            ways = (grouped(ways),)
        return draft.joined(ways, rest)

    def _is_copied(self, rule: Atom, depth: int) -> bool:
        draft = self.draft
        body = draft.body(rule.key)
        if rule.key in self.rules:
            return False
        if draft.is_left_recursive(rule.key):
            # A new rule would be left-recursive too.
            return not any(draft.is_rule(term) for term in terms_in(filter(draft.nullable, body)))
        return depth < _COPIED and len(body) <= _COPIED + 1

    def rule(self, key: str) -> Atom:
        """A new rule for all that `key` derives but the empty string. `finish` fills it in."""
        if key not in self.rules:
            self.rules[key] = self.draft.new_rule(key, "nonempty", nullable=False)
            self._unfilled.append(key)
        return self.rules[key]

    def finish(self) -> None:
        while self._unfilled:
            key = self._unfilled.pop()
            self.draft.put(self.rules[key].key, self.of(self.draft.expansion(Atom(key))))
            self.draft.put(key, ((self.rules[key],), ()))


def can_separate_empty_case(draft: Draft, key: str) -> bool:
    return any(conflict.kind == NULLABLE_AMBIGUITY for conflict in draft.conflicts(key))


def separate_empty_case(draft: Draft, key: str) -> None:
    """Leave each choice of the rule at most one way to be empty."""
    non_empty = NonEmpty(draft)

    def separated(choice: Choice, optional: bool) -> Choice:
        choice = tuple(tuple(filter(_is_not_void, with_subrules(own, inside))) for own in choice)
        if sum(map(draft.nullable, choice)) + optional < 2:
            return choice
        return non_empty.of(choice) + (() if optional else ((),))

    def inside(subrule: Subrule) -> Choice:
        rounds = _rounds(draft, subrule.choice) if subrule.repeat == "*" else subrule.choice
        return separated(rounds, optional=bool(subrule.repeat))

    old = draft.body(key)
    new = separated(_plus_as_star(draft, old), optional=False)
    if new != old:
        draft.put(key, new)
        non_empty.finish()
        draft.record(f"separated the empty case of {draft.name(key)}")


def _rounds(draft: Draft, choice: Choice) -> Choice:
    """Where all parts of a round can be empty, each can be a round of its own: `( a? b? )*` is `( a | b )*`."""
    found: list[Sequence] = []
    for sequence in choice:
        if not draft.nullable(sequence):
            found.append(sequence)
            continue
        for term in sequence:
            found += _rounds(draft, term.choice) if isinstance(term, Subrule) else [(term,)]
    return choice if tuple(found) == choice else distinct(found)


def _is_not_void(term: Term) -> bool:
    return not isinstance(term, Subrule) or bool(term.choice)


def _plus_as_star(draft: Draft, choice: Choice) -> Choice:
    """`x+` as `x*` where `x` can be empty, so that it stays nullable once `x` cannot."""

    def changed(term: Term) -> Term:
        if not isinstance(term, Subrule):
            return term
        new = Subrule(
            _plus_as_star(draft, term.choice), "*" if term.repeat == "+" and draft.nullable((term,)) else term.repeat
        )
        return term if new == term else new

    return tuple(tuple(map(changed, sequence)) for sequence in choice)
