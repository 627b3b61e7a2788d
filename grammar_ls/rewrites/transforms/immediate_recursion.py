"""Remove immediate left recursion: `A -> A a | b` becomes `A -> b A'` and `A' -> a A' | ε`, or `A = b a*`."""

from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.rewrites.terms import Atom, Choice, Subrule, distinct, first_annotation, grouped
from grammar_ls.rewrites.transforms.empty_case import NonEmpty

_MOST_BASES = 8
"""Alternatives that each get the new tail. More go into a rule of their own."""


def begins_with_itself(choice: Choice, key: str) -> bool:
    return any(sequence[:1] == (Atom(key),) for sequence in choice)


def can_remove_immediate_recursion(draft: Draft, key: str) -> bool:
    return begins_with_itself(draft.peek(key), key)


def is_only_immediate(draft: Draft, key: str) -> bool:
    """Whether the rule is left-recursive, and would not be after `remove_immediate_recursion`."""
    cfg = draft.analysis.cfg
    if len(draft.analysis.sets.cycles.get(cfg.numbers[key], ())) != 1:
        return False
    return not any(
        corner.key == key
        for sequence in draft.peek(key)
        for corner in draft.left_corners(sequence)[sequence[:1] == (Atom(key),) :]
    )


def remove_immediate_recursion(draft: Draft, key: str) -> None:
    non_empty = NonEmpty(draft)
    turn_into_loop(draft, key, non_empty)
    non_empty.finish()
    draft.record(f"removed left recursion from {draft.name(key)}")


def turn_into_loop(draft: Draft, key: str, non_empty: NonEmpty) -> None:
    body, itself = draft.body(key), (Atom(key),)
    bases = tuple(sequence for sequence in body if sequence[:1] != itself)
    tails = distinct(sequence[1:] for sequence in body if sequence[:1] == itself)
    if not tails:
        return
    if not bases:
        raise Refused(f"every alternative of {draft.name(key)} begins with it, so it needs a base case first")
    if any(tails):
        draft.check_unannotated(key, first_annotation(body))
    # A round that reads nothing adds no sentence, and would be left-recursive again.
    tails = non_empty.of(tails)
    if not tails:
        draft.put(key, bases)
    elif draft.style.groups:
        draft.put(key, _loop(draft, distinct(bases), tails))
    elif not any(bases):
        draft.put(key, (*draft.joined(tails, itself), ()))
    else:
        tail = draft.new_rule(key, "tail", nullable=True)
        if len(bases) > _MOST_BASES:
            part = draft.new_rule(key, "part", any(map(draft.nullable, bases)))
            draft.put(part.key, distinct(bases))
            bases = ((part,),)
        draft.put(key, tuple(draft.joined(distinct(bases), (tail,))))
        draft.put(tail.key, (*draft.joined(tails, (tail,)), ()))


def _loop(draft: Draft, bases: Choice, tails: Choice) -> Choice:
    only = tails[0][0] if len(tails) == 1 == len(tails[0]) else None
    if isinstance(only, Subrule) and only.repeat in ("", "+"):
        tails = only.choice
    if set(bases) == set(tails) and draft.style.has_plus:
        return ((Subrule(tails, "+"),),)
    if set(bases) <= {(), *tails} and () in bases:
        return ((Subrule(tails, "*"),),)
    return ((*grouped(bases), Subrule(tails, "*")),)
