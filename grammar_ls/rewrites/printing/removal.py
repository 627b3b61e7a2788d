"""Take rules and alternatives out of a text. Comments stay, and lines that are left empty go."""

import re
from collections.abc import Iterable, Iterator

from grammar_ls.grammar.comments import comments_on
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Alternative, Group, Place, Rule, walk
from grammar_ls.text.edits import Edit, Span
from grammar_ls.text.lines import newline_of


def remove_rules(grammar: Grammar, rules: Iterable[Rule]) -> list[Edit]:
    """Edits that do not overlap, for any definitions of this file."""
    places = sorted(map(grammar.extent, rules), key=grammar.span)
    edits = _cut(grammar, places)
    lines, text = grammar.lines, grammar.text
    # An empty line stays where the comments of a removed rule would else become those of the next.
    parted = {lines.line_of(grammar.span(place).end) + 1 for place in places if comments_on(grammar, place)}
    gone = {edit.start for edit in edits}
    for line in sorted(parted):
        if line < len(lines.starts) and lines.line(line).strip() and _begins_line(grammar, at := lines.starts[line]):
            edits += [Edit(at, at, newline_of(text))] * (at not in gone)
    return _without_double_gaps(grammar, _merged(edits))


def remove_places(grammar: Grammar, places: list[Place]) -> list[Edit]:
    """Edits that take out stretches of text, which are given in file order."""
    edits = _cut(grammar, places)
    if edits and not edits[0].start and (gap := re.match(r"[ \t]*(?:\r\n?|\n)", grammar.text[edits[0].end :])):
        edits[0] = edits[0]._replace(end=edits[0].end + gap.end())
    return _without_double_gaps(grammar, _merged(edits))


def remove_alternative(grammar: Grammar, rule: Rule, alternative: Alternative) -> list[Edit]:
    """Remove an alternative with one of its bars, or with its definition if that has no other."""
    choices = [rule.alternatives, *(item.alternatives for item in walk(rule.alternatives) if isinstance(item, Group))]
    choice, index = next((own, at) for own in choices for at, other in enumerate(own) if other is alternative)
    if len(choice) == 1:
        return remove_rules(grammar, [rule])
    later = choice[index + 1] if index + 1 < len(choice) else None
    trails = (
        later and _breaks(rule, alternative.bar, alternative.start) and not _breaks(rule, later.bar, alternative.end)
    )
    if not later or (index and not trails):
        return _cut(grammar, [Place(rule, choice[index - 1].end, alternative.end)])
    place = Place(rule, alternative.start, later.start)
    if any(place.start <= comment.start < place.end for comment in rule.comments):
        return _cut(grammar, [place])
    return [Edit(*grammar.span(place), " " * (alternative.start == alternative.end and later.start < later.end))]


def _breaks(rule: Rule, one: int, other: int) -> bool:
    between = rule.text[min(one, other) : max(one, other)]
    return "\n" in between or "\r" in between


def _begins_line(grammar: Grammar, at: int) -> bool:
    """The line that starts here does not start inside a comment, an action or a rule."""
    block = grammar.block_at(at)
    assert block
    inner = at - grammar.offset(block)
    if any(start < inner < end for start, end in block.comments):
        return False
    return not isinstance(block, Rule) or not block.start < inner < block.end


def _cut(grammar: Grammar, places: list[Place]) -> list[Edit]:
    lines, text = grammar.lines, grammar.text
    by_line: dict[int, list[Span]] = {}
    for start, end in (piece for place in places for piece in _without_comments(grammar, place)):
        for line in range(lines.line_of(start), lines.line_of(end) + 1):
            first = lines.starts[line]
            piece = Span(max(start, first), min(end, lines.end(line)))
            if text[piece.start : piece.end].strip() or start < first < end:
                by_line.setdefault(line, []).append(piece)
    return _merged(edit for line, pieces in by_line.items() for edit in _cut_line(grammar, line, pieces))


def _without_comments(grammar: Grammar, place: Place) -> Iterator[Span]:
    offset = grammar.offset(place.block)
    inside = [edge for comment in place.block.comments if place.start <= comment.start < place.end for edge in comment]
    edges = [offset + edge for edge in (place.start, *inside, place.end)]
    return map(Span, edges[::2], edges[1::2])


def _cut_line(grammar: Grammar, line: int, pieces: list[Span]) -> Iterator[Edit]:
    lines, text = grammar.lines, grammar.text
    first = lines.starts[line]
    edges = [first, *(edge for piece in pieces for edge in piece), lines.end(line)]
    kept = [text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True)]
    if not "".join(kept).strip():
        yield Edit(first, lines.starts[line + 1] if line + 1 < len(lines.starts) else len(text), "")
        return
    leads = True
    for (start, end), before in zip(pieces, kept, strict=False):
        own = text[start:end]
        leads = leads and not before.strip()
        if not own.strip():
            continue
        start, end = start + len(own) - len(own.lstrip()), start + len(own.rstrip())
        # The indentation stays, and so does the spacing on one side.
        if leads:
            yield Edit(start, _skip_spaces(text, end, 1), "")
        elif text.startswith(("#", "/", "(*"), end):  # A comment must not be glued to what stays.
            yield Edit(start, end, "")
        else:
            yield Edit(_skip_spaces(text, start - 1, -1) + 1, end, "")


def _skip_spaces(text: str, at: int, step: int) -> int:
    while text[at : at + 1] in (" ", "\t"):
        at += step
    return at


def _merged(edits: Iterable[Edit]) -> list[Edit]:
    merged: list[Edit] = []
    for edit in sorted(edits):
        if merged and edit.start <= merged[-1].end:
            last = merged.pop()
            edit = Edit(last.start, max(last.end, edit.end), last.text + edit.text)
        merged.append(edit)
    return merged


def _without_double_gaps(grammar: Grammar, edits: list[Edit]) -> list[Edit]:
    """Widen the removal of a rule that stood between two empty lines to take one of them along."""
    lines = grammar.lines

    def widened(edit: Edit) -> Edit:
        first, last = lines.line_of(edit.start), lines.line_of(edit.end)
        whole = first and lines.starts[first] == edit.start and edit.end in (lines.starts[last], len(grammar.text))
        if (
            whole
            and not lines.line(first - 1).strip()
            and (edit.end == len(grammar.text) or not lines.line(last).strip())
        ):
            return edit._replace(start=lines.starts[first - 1])
        return edit

    return _merged(map(widened, edits))
