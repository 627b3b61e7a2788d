"""Extract a selection into a rule: some neighbouring items, or some neighbouring alternatives."""

from typing import NamedTuple

from grammar_ls.grammar.model import Alternative, Group, Item, Rule
from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.terms import Choice, Sequence, Subrule, first_annotation, split_end
from grammar_ls.text.edits import Span


class Selection(NamedTuple):
    path: tuple[tuple[int, int], ...]
    """The alternative and the item of each group around it, the outermost first."""
    alternatives: range
    items: range | None
    """Of the one alternative. None if the alternatives are selected whole."""


def selection_in(rule: Rule, span: Span) -> Selection | None:
    """None if the span, which counts from the start of the block, cuts through an item or takes in the head."""
    path: list[tuple[int, int]] = []
    choice = rule.alternatives
    while span.start >= rule.name.end and (touched := _touched(choice, span)):
        if len(touched) > 1:
            whole = _covers(span, choice[touched[0]]) and _covers(span, choice[touched[-1]])
            return Selection(tuple(path), touched, None) if whole else None
        items = choice[touched[0]].items
        if not (inner := _touched(items, span)):
            break
        first = items[inner[0]]
        if _covers(span, first) and _covers(span, items[inner[-1]]):
            return Selection(tuple(path), touched, inner)
        if len(inner) > 1 or not isinstance(first, Group) or not first.start <= span.start <= span.end <= first.end:
            break
        path.append((touched[0], inner[0]))
        choice = first.alternatives
    return None


def _touched(parts: tuple[Alternative, ...] | tuple[Item, ...], span: Span) -> range:
    found = [index for index, part in enumerate(parts) if part.start < span.end and span.start < part.end]
    return range(found[0], found[-1] + 1) if found else range(0)


def _covers(span: Span, part: Alternative | Item) -> bool:
    return span.start <= part.start and part.end <= span.end


def extract(draft: Draft, rule: Rule, selection: Selection) -> None:
    key = rule.name.key
    definitions = draft.grammar.rules[key]
    earlier = sum(len(own.alternatives) for own in definitions[: definitions.index(rule)])

    def replaced(choice: Choice, path: tuple[tuple[int, int], ...], offset: int) -> Choice:
        at = offset + (path[0][0] if path else selection.alternatives.start)
        sequence, count = choice[at], 1
        if path:
            index = path[0][1]
            subrule = sequence[index]
            assert isinstance(subrule, Subrule)
            inner = replaced(subrule.choice, path[1:], 0)
            plain = len(inner) == 1 and not subrule.repeat
            sequence = (
                *sequence[:index],
                *(inner[0] if plain else [Subrule(inner, subrule.repeat)]),
                *sequence[index + 1 :],
            )
        elif (items := selection.items) is None:
            count = len(selection.alternatives)
            sequence = _named(draft, key, choice[at : at + count])
        else:
            part = sequence[items.start : items.stop]
            only = part[0] if len(part) == 1 else None
            body = only.choice if isinstance(only, Subrule) and not only.repeat else (part,)
            sequence = sequence[: items.start] + _named(draft, key, body) + sequence[items.stop :]
        return (*choice[:at], sequence, *choice[at + count :])

    draft.put(key, replaced(draft.body(key), selection.path, earlier))


def _named(draft: Draft, key: str, choice: Choice) -> Sequence:
    draft.check_unannotated(key, first_annotation(choice))
    choice, end = split_end(choice)
    rule = draft.new_rule(key, "part", any(map(draft.nullable, choice)))
    draft.put(rule.key, choice)
    return (rule, *end)
