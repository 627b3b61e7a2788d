"""Left-factor: `A -> a b | a c` becomes `A -> a A'` and `A' -> b | c`, or `A = a ( b | c )`."""

from collections.abc import Callable

from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.terms import (
    Annotation,
    Atom,
    Choice,
    Sequence,
    Subrule,
    Term,
    common_prefix,
    first_annotation,
    terms_in,
    with_subrules,
)
from grammar_ls.rewrites.transforms.tails import one_of

_DEEPEST = 30
"""Prefixes within prefixes that one rewrite takes out."""


def has_common_prefix(choice: Choice) -> bool:
    choices = [choice, *(term.choice for term in terms_in(choice) if isinstance(term, Subrule))]
    return any(len(_families(own)) < len(own) for own in choices)


def can_left_factor(draft: Draft, key: str) -> bool:
    return has_common_prefix(draft.peek(key))


def left_factor(draft: Draft, key: str, only: Callable[[Choice], bool] | None = None) -> None:
    """Factor every choice of the rule. Alternatives that hold an action stay, and so do those that begin like them.

    `only` picks among the sets of alternatives that begin alike.
    """
    blocked: list[Annotation] = []
    cycle = {Atom(member) for member in draft.cycle(key)} if draft.is_climbed(key) else set()

    def factored(choice: Choice, depth: int = 0) -> Choice:
        placed: dict[int, Sequence] = {}
        for indices in _families(choice):
            family = tuple(choice[index] for index in indices)
            draft.budget.spend(sum(map(len, family)))
            if len(family) < 2 or (not depth and (family[0][0] in cycle or (only and not only(family)))):
                pass
            elif annotation := first_annotation(family):
                blocked.append(annotation)
            elif depth < _DEEPEST:
                prefix = common_prefix(family)
                rests = factored(tuple(sequence[len(prefix) :] for sequence in family), depth + 1)
                placed[indices[0]] = inside(prefix) + one_of(draft, key, rests)
                continue
            placed |= {index: inside(choice[index]) for index in indices}
        return tuple(placed[index] for index in sorted(placed))

    def inside(sequence: Sequence) -> Sequence:
        return with_subrules(sequence, lambda subrule: factored(subrule.choice))

    old = draft.body(key)
    new = factored(old)
    if new == old:
        draft.check_unannotated(key, next(iter(blocked), None))
        return
    draft.put(key, new)
    draft.record(f"left-factored {draft.name(key)}")


def factor_dangling_else(draft: Draft, key: str) -> None:
    """Factor `if c S | if c S else S`. A conflict on `else` remains, but one that `%greedy` can settle."""
    cfg, sets = draft.analysis.cfg, draft.analysis.sets

    def dangles(family: Choice) -> bool:
        prefix = common_prefix(family)
        if len(prefix) < 2 or prefix not in family or not draft.is_rule(prefix[-1]) or prefix[0] == Atom(key):
            return False
        return any(draft.first(own[len(prefix) :]) & sets.follow[cfg.numbers[key]] for own in family)

    def written_out(sequence: Sequence) -> Sequence:
        body = draft.inside(sequence[0]) if len(sequence) == 1 and isinstance(sequence[0], Atom) else ()
        return body[0] if len(body) == 1 else sequence

    # The two forms may each have a rule of their own.
    body = draft.body(key)
    long, new = tuple(map(written_out, body)), list(body)
    for indices in (own for own in _families(long) if len(own) > 1 and dangles(tuple(long[index] for index in own))):
        for index in (index for index in indices if long[index] != body[index]):
            new[index] = draft.expansion(body[index][0])[0]
    draft.put(key, tuple(new))
    left_factor(draft, key, dangles)


def _families(choice: Choice) -> list[list[int]]:
    """The indices of the alternatives, by their first term. Each empty one is alone."""
    families: dict[Term | int, list[int]] = {}
    for index, sequence in enumerate(choice):
        families.setdefault(sequence[0] if sequence and not isinstance(sequence[0], Annotation) else index, []).append(
            index
        )
    return list(families.values())
