"""Flatten a loop in a loop: `( a* | b )+` becomes `( a | b )*`, also where a rule holds the inner loop."""

from typing import NamedTuple

from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.terms import (
    Atom,
    Choice,
    Sequence,
    Subrule,
    Term,
    distinct,
    first_annotation,
    grouped,
    terms_in,
)

_DEEPEST = 4
"""Rules within rules that are searched for the inner loop."""


class Loop(NamedTuple):
    rounds: Choice
    optional: bool


def can_flatten_loops(draft: Draft, key: str) -> bool:
    loops = [as_loop(draft, term) for term in (Atom(key), *terms_in(draft.peek(key))) if not _is_use(term, key)]
    return any(_holds_loop(draft, own, _DEEPEST) for loop in loops if loop for own in loop.rounds)


def _is_use(term: Term, key: str) -> bool:
    return isinstance(term, Atom) and (term.origin is not None or term.key != key)


def flatten_loops(draft: Draft, key: str) -> None:
    def flattened(term: Term) -> Sequence:
        if not isinstance(term, Subrule):
            return (term,)
        choice = tuple(tuple(new for inner in own for new in flattened(inner)) for own in term.choice)
        rounds = _rounds(draft, key, choice, _DEEPEST) if term.repeat in ("*", "+") else choice
        if rounds == choice or not any(rounds):
            return (term if choice == term.choice else Subrule(choice, term.repeat),)
        loop = Subrule(tuple(filter(None, rounds)), "*" if draft.nullable((term,)) else "+")
        return (loop,)

    old, itself = draft.body(key), (Atom(key),)
    loop = as_loop(draft, Atom(key))
    rounds = tuple(filter(None, _rounds(draft, key, loop.rounds, _DEEPEST))) if loop else ()
    if loop and rounds and rounds != loop.rounds and not any(map(draft.nullable, rounds)):
        if draft.style.groups:
            new: Choice = ((Subrule(rounds, "*" if draft.nullable(itself) else "+"),),)
        elif draft.nullable(itself):
            new = (*draft.joined(rounds, itself), ())
        else:
            tail = draft.new_rule(key, "tail", nullable=True)
            draft.put(tail.key, (*draft.joined(rounds, (tail,)), ()))
            new = tuple(draft.joined(rounds, (tail,)))
    else:
        new = tuple(tuple(new for term in own for new in flattened(term)) for own in old)
    if new != old:
        draft.put(key, new)
        draft.record(f"flattened a loop inside a loop in {draft.name(key)}")


def as_loop(draft: Draft, term: Term) -> Loop | None:
    """The rounds of a loop, or of a list rule such as `L -> x L | ε` or `L -> L x | x`."""
    if isinstance(term, Subrule):
        return Loop(term.choice, term.repeat == "*") if term.repeat in ("*", "+") and not term.annotation else None
    if first_annotation(body := draft.inside(term)):
        return None
    for rounds in (
        tuple(own[:-1] for own in body if own[-1:] == (term,)),
        tuple(own[1:] for own in body if own[:1] == (term,)),
    ):
        bases = {own for own in body if term not in own[:1] + own[-1:]}
        if rounds and len(rounds) + len(bases) == len(body) and bases in ({()}, {*rounds}):
            return Loop(rounds, () in bases)
    return None


def _holds_loop(draft: Draft, sequence: Sequence, depth: int) -> bool:
    """Whether a whole round can be another loop."""
    draft.budget.spend(1)
    if len(sequence) == 2 and isinstance(last := sequence[1], Subrule):
        return last.repeat == "*" and grouped(last.choice) == sequence[:1]
    if len(sequence) != 1 or not depth:
        return False
    inner = draft.inside(sequence[0])
    return bool(as_loop(draft, sequence[0])) or any(_holds_loop(draft, own, depth - 1) for own in inner)


def _rounds(draft: Draft, key: str, choice: Choice, depth: int) -> Choice:
    """The same rounds, with those of an inner loop in the place of that loop. An empty one may be dropped."""
    found: list[Sequence] = []
    for sequence in choice:
        if not _holds_loop(draft, sequence, depth) or sequence == (Atom(key),):
            found.append(sequence)
        elif len(sequence) == 2:
            found.append(sequence[:1])
        else:
            term = sequence[0]
            if isinstance(term, Atom):
                draft.check_copy(term.key, key)
            loop = as_loop(draft, term)
            found += _rounds(draft, key, loop.rounds if loop else draft.inside(term), depth - 1)
    return choice if tuple(found) == choice else distinct(found)
