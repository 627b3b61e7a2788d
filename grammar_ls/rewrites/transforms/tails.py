"""How the rest of several alternatives is written, once their common prefix is taken out."""

from contextlib import suppress

from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.rewrites.terms import (
    Choice,
    Sequence,
    Subrule,
    common_suffix,
    distinct,
    empty_last,
    grouped,
    is_commented,
    split_end,
)


def one_of(draft: Draft, parent: str, choice: Choice) -> Sequence:
    """Terms that stand for a choice: a group where the notation has them, or else a new rule."""
    choice, end = split_end(distinct(choice))
    if len(choice) == 1:
        return choice[0] + end
    if draft.style.groups:
        starts, suffix = _split_suffix(draft, choice)
        return grouped(starts) + suffix + end
    rule = draft.new_rule(parent, "tail", any(map(draft.nullable, choice)))
    draft.put(rule.key, empty_last(choice))
    return (rule, *end)


def _split_suffix(draft: Draft, choice: Choice) -> tuple[Choice, Sequence]:
    """`( ")" | args ")" )` is better written `args? ")"`, unless that makes a conflict or mixes up comments."""
    with suppress(Refused):
        if (suffix := common_suffix(choice)) and not any(is_commented(sequence[-1]) for sequence in choice):
            starts = tuple(sequence[: -len(suffix)] for sequence in choice)
            if not any(map(draft.nullable, starts)) or not draft.first((Subrule(starts),)) & draft.first(suffix):
                return starts, suffix
    return choice, ()
