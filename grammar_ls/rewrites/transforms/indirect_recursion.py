"""Remove left recursion that goes through other rules, through groups, or behind something that can be empty.

The rules of the cycle are eliminated one by one, as in Paull's algorithm, but a rule is substituted only where it leads
back. Most of the cycle stays as it is, and the last rule, the pivot, takes the loop.
"""

from collections.abc import Container, Iterator

from grammar_ls.graphs import reached
from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.operators import ambiguous_operator_rule
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.rewrites.terms import Annotation, Atom, Choice, Sequence, Subrule, distinct, terms_in
from grammar_ls.rewrites.transforms.empty_case import NonEmpty
from grammar_ls.rewrites.transforms.immediate_recursion import is_only_immediate, turn_into_loop
from grammar_ls.text.prose import listed


def can_remove_left_recursion(draft: Draft, key: str) -> bool:
    return draft.is_left_recursive(key) and not is_only_immediate(draft, key)


def remove_left_recursion(draft: Draft, pivot: str) -> None:
    """Free the whole cycle of `pivot`."""
    draft.budget.spend(len(cycle := draft.cycle(pivot)))
    order = _callees_first(draft, pivot, set(cycle))
    names = [*dict.fromkeys(draft.name(key) for key in reversed(order))]
    cfg = draft.analysis.cfg
    if not any(draft.analysis.productive[cfg.numbers[key]] for key in cycle):
        raise Refused(f"{names[0]} derives no sentence, so it needs a base case first")
    non_empty = NonEmpty(draft)
    if _has_nullable_corner(draft, order):
        order = _without_empty(draft, order, non_empty)
    members = set(order)
    for key in order:
        draft.put(key, _exposed(draft, draft.body(key), members, non_empty))
    _eliminate(draft, order, non_empty)
    non_empty.finish()
    draft.record(f"removed left recursion from {listed(names)}")


def can_inline_cycle(draft: Draft, key: str) -> bool:
    return _ordered_member(draft, key) is not None


def inline_cycle(draft: Draft, key: str) -> None:
    """Make mutual recursion direct, for a tool that takes that and gives alternatives precedence by their order."""
    rule = _ordered_member(draft, key)
    if rule is None:
        raise Refused(f"the order of alternatives gives no precedence on the cycle of {draft.name(key)}")
    helpers = [member for member in draft.cycle(rule) if member != rule]
    if any(member in (own.key for seq in draft.peek(member) for own in draft.left_corners(seq)) for member in helpers):
        raise Refused(f"another rule on the cycle of {draft.name(rule)} is left-recursive by itself")
    choice: list[Sequence] = []
    for old in draft.body(rule):
        new = _substituted(draft, (old,), helpers)
        # A label that names the whole alternative can stay, if that remains one alternative.
        notes = [term for term in terms_in([old]) if isinstance(term, Annotation) and new != (old,)]
        moved = (own for own in notes if not (own.kind == "label" and own.trails and len(new) == 1))
        draft.check_unannotated(rule, next(moved, None))
        choice += new
    draft.put(rule, tuple(choice), sees_to=["label"])
    names = listed([draft.name(member) for member in sorted(helpers)])
    draft.record(f"inlined {names} in {draft.name(rule)}, whose left recursion is now direct")


def _ordered_member(draft: Draft, key: str) -> str | None:
    """The operator rule of a cycle of several rules, if it takes precedence from the order of its alternatives."""
    return ambiguous_operator_rule(draft, key) if draft.grammar.notation.ordered and len(draft.cycle(key)) > 1 else None


def _callees_first(draft: Draft, pivot: str, members: set[str]) -> list[str]:
    def callees(key: str) -> Iterator[str]:
        return (own.key for sequence in draft.body(key) for own in draft.left_corners(sequence) if own.key in members)

    return reached([pivot], callees)[::-1]


def _has_nullable_corner(draft: Draft, order: list[str]) -> bool:
    """Whether a member can be empty, and another can then stand first in its place."""
    members = set(order)
    nullable = {key for key in order if draft.nullable((Atom(key),))}
    for key in order if nullable else ():
        for sequence in draft.body(key):
            corners = [corner.key for corner in draft.left_corners(sequence) if corner.key in members]
            again = any(isinstance(term, Subrule) for term in sequence) or draft.nullable(sequence)
            if nullable.intersection(corners if again else corners[:-1]):
                return True
    return False


def _without_empty(draft: Draft, order: list[str], non_empty: NonEmpty) -> list[str]:
    """The cycle, with each nullable member replaced by a rule for the rest of its language."""
    nullable = {key for key in order if draft.nullable((Atom(key),))}
    order = [key for key in order if key not in nullable or draft.first((Atom(key),))]
    order = [non_empty.rule(key).key if key in nullable else key for key in order]
    non_empty.finish()
    for key in sorted(nullable.difference(non_empty.rules)):
        draft.put(key, ((),))
    return order


def _exposed(draft: Draft, choice: Choice, members: set[str], non_empty: NonEmpty) -> Choice:
    """The same choice, in which a member that can stand first does stand first."""

    def leads_back(sequence: Sequence) -> bool:
        keys = (corner.key for corner in draft.left_corners(sequence))
        return any(key in members or (key in non_empty.rules and non_empty.rules[key].key in members) for key in keys)

    done: list[Sequence] = []
    pending = list(reversed(choice))
    while pending:
        sequence = pending.pop()
        head, rest = sequence[:1], sequence[1:]
        if not leads_back(sequence) or (isinstance(head[0], Atom) and head[0].key in members):
            done.append(sequence)
        elif draft.nullable(head):
            pending += reversed([*non_empty.leading(head[0], rest), rest])
        else:
            pending += reversed(draft.joined(draft.expansion(head[0]), rest))
    return choice if tuple(done) == choice else distinct(done)


def _eliminate(draft: Draft, order: list[str], non_empty: NonEmpty) -> None:
    callers: dict[str, list[str]] = {}
    members = set(order)
    for key in order:
        # The rules that are done hold no cycle, so substituting those that lead here comes to an end.
        leading_here = reached([key], lambda callee: callers.get(callee, ()))
        draft.budget.spend(sum(1 + len(callers.get(callee, ())) for callee in leading_here))
        draft.put(key, _substituted(draft, draft.body(key), set(leading_here[1:])))
        turn_into_loop(draft, key, non_empty)
        if draft.style.groups and key != order[-1]:
            draft.put(key, _exposed(draft, draft.body(key), members, non_empty))
        for callee in {term.key for sequence in draft.body(key) for term in sequence[:1] if isinstance(term, Atom)}:
            callers.setdefault(callee, []).append(key)


def _substituted(draft: Draft, choice: Choice, keys: Container[str]) -> Choice:
    done: list[Sequence] = []
    pending = list(reversed(choice))
    while pending:
        sequence = pending.pop()
        if sequence and isinstance(head := sequence[0], Atom) and head.key in keys:
            pending += reversed(draft.joined(draft.expansion(head), sequence[1:]))
        else:
            done.append(sequence)
    return choice if tuple(done) == choice else distinct(done)
