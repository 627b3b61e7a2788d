"""Make the result of several rewrites fit to commit: no run of symbols pasted twice, and no needless new rule."""

from collections.abc import Callable, Collection
from contextlib import suppress

from grammar_ls.grammar.model import END_OF_INPUT
from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.rewrites.terms import (
    PRECEDENCE,
    Atom,
    Choice,
    Sequence,
    Subrule,
    first_annotation,
    keys_in,
    runs,
    sequences_in,
    terms_in,
)

RUN = 4
"""The fewest symbols in a row that count as pasted."""
_MOST_SHARED = 50
"""Runs that one result may move to rules of their own."""


def tidy(draft: Draft) -> None:
    with suppress(Refused):
        _drop_needless_rules(draft)
        for _ in range(_MOST_SHARED):
            if not any(_share(draft, run) for run in pasted_runs(draft, draft.changed)):
                break
        _drop_needless_rules(draft)


def _drop_needless_rules(draft: Draft) -> None:
    """Equal new rules become one, and a rule that only calls a new one, or a new one that only calls another, too."""
    while True:
        renamed: dict[str, str] = {}
        bodies: dict[frozenset[Sequence], str] = {}
        for key, choice in [(key, choice) for key, choice in draft.changed.items() if choice]:
            only = choice[0][0] if len(choice) == 1 == len(choice[0]) else None
            if key in draft.added and isinstance(only, Atom) and draft.is_rule(only):
                renamed[key] = only.key
            elif key in draft.added:
                shape = frozenset(_renamed(choice, {key: ""}))
                renamed |= {key: bodies[shape]} if bodies.setdefault(shape, key) != key else {}
            elif isinstance(only, Atom) and only.key in draft.added and draft.root(only.key) == key:
                draft.put(key, draft.changed[only.key], sees_to=[PRECEDENCE])
                renamed = {only.key: key}
                break
        # A rule that is renamed in this round cannot take the place of another before the next.
        targets = set(renamed.values())
        renamed = {old: new for old, new in renamed.items() if old not in targets}
        if not renamed:
            return
        for key, choice in [*draft.changed.items()]:
            draft.put(key, () if key in renamed else _renamed(choice, renamed), sees_to=[PRECEDENCE])


def _renamed(choice: Choice, names: dict[str, str]) -> Choice:
    def of(sequence: Sequence) -> Sequence:
        return tuple(Atom(names[t.key]) if isinstance(t, Atom) and t.key in names else t for t in sequence)

    return _mapped(choice, of)


def _mapped(choice: Choice, change: Callable[[Sequence], Sequence]) -> Choice:
    """Each sequence changed, the outer ones first. A group in which nothing changes keeps its origin."""
    return tuple(
        tuple(
            Subrule(inner, term.repeat)
            if isinstance(term, Subrule) and (inner := _mapped(term.choice, change)) != term.choice
            else term
            for term in change(sequence)
        )
        for sequence in choice
    )


def _involved(draft: Draft, changed: Collection[str]) -> list[str]:
    """The rules that were changed, and those that were copied from."""
    sources = (term.origin.rule.name.key for key in changed for term in terms_in(draft.peek(key)) if term.origin)
    return [*dict.fromkeys([*changed, *sources])]


def pasted_runs(draft: Draft, changed: Collection[str], length: int = RUN) -> dict[Sequence, int]:
    """The runs that stand more than once, and more often than in the file, with the number of new copies."""
    keys = _involved(draft, changed)
    now = runs((own for key in keys for own in draft.peek(key)), length)
    before = runs((own for key in keys if key not in draft.added for own in draft.written(key)), length)
    return {run: count - max(before[run], 1) for run, count in now.items() if count > max(before[run], 1)}


def copies(draft: Draft, changed: Collection[str]) -> int:
    """How many more times the file's symbols stand in these rules, and in those that they came from, than once."""
    terms = terms_in(own for key in _involved(draft, changed) for own in draft.peek(key))
    origins = [(id(term.origin.rule), term.origin.item.start) for term in terms if type(term) is Atom and term.origin]
    return len(origins) - len(set(origins))


def _share(draft: Draft, run: Sequence) -> bool:
    """Move a run, with all that goes with each copy of it, to a rule of its own."""
    keys = [key for key in _involved(draft, draft.changed) if not first_annotation(draft.peek(key))]
    places = [
        (key, own, at)
        for key in keys
        for own in sequences_in(draft.peek(key))
        for at in range(len(own))
        if own[at : at + len(run)] == run
    ]
    draft.budget.spend(sum(len(draft.peek(key)) for key in keys))
    if len(places) < 2 or END_OF_INPUT in keys_in([run]) or any(draft.is_left_recursive(key) for key, _, _ in places):
        return False
    while len(nexts := {own[at + len(run) :][:1] for _, own, at in places}) == 1 and (more := nexts.pop()):
        if END_OF_INPUT in keys_in([more]):
            break
        run += more
    rule = next((Atom(key) for key, _, _ in places if draft.peek(key) == (run,)), None)
    if rule is None:
        source = next((term.origin.rule.name.key for term in terms_in([run]) if term.origin), places[0][0])
        rule = draft.new_rule(source if draft.peek(source) else places[0][0], "part", draft.nullable(run))
        only = run[0] if len(run) == 1 else None
        draft.put(rule.key, only.choice if isinstance(only, Subrule) and not only.repeat else (run,))

    def called(sequence: Sequence) -> Sequence:
        for at in range(len(sequence)):
            if sequence[at : at + len(run)] == run:
                return (*sequence[:at], rule, *called(sequence[at + len(run) :]))
        return sequence

    for key in dict.fromkeys(key for key, _, _ in places if key != rule.key):
        draft.put(key, _mapped(draft.body(key), called), sees_to=[PRECEDENCE])
    return True
