"""The lines in which two texts differ. difflib can take quadratic time, so they are matched as in a patience diff."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate

from grammar_ls.text.edits import Edit
from grammar_ls.text.lines import LINE


def line_edits(old: str, new: str) -> tuple[Edit, ...]:
    """Edits of whole lines that turn one text into another."""
    before = LINE.findall(old)
    starts = [0, *accumulate(map(len, before))]
    changes = changed_lines(before, LINE.findall(new))
    return tuple(Edit(starts[start], starts[end], "".join(lines)) for start, end, lines in changes)


def changed_lines(old: list[str], new: list[str]) -> Iterator[tuple[int, int, list[str]]]:
    """Each slice of `old` that is to be replaced, with the lines that take its place."""
    done_old = done_new = 0
    for at_old, at_new in [*_anchors(old, new), (len(old), len(new))]:
        gone, come = old[done_old:at_old], new[done_new:at_new]
        if gone != come:
            head = _alike(gone, come)
            tail = _alike(gone[head:][::-1], come[head:][::-1])
            yield done_old + head, at_old - tail, come[head : len(come) - tail]
        done_old, done_new = at_old + 1, at_new + 1


def _alike(one: list[str], other: list[str]) -> int:
    pairs = enumerate(zip(one, other, strict=False))
    return next((number for number, (a, b) in pairs if a != b), min(len(one), len(other)))


def _anchors(old: list[str], new: list[str]) -> list[tuple[int, int]]:
    """The longest run of lines in the same order in both texts, the nth copy of a line paired with its nth copy."""
    counts = Counter(old)
    places: dict[str, list[int]] = {}
    for number in reversed(range(len(new))):
        places.setdefault(new[number], []).append(number)
    paired = {line: own for line, own in places.items() if len(own) == counts[line]}
    pairs = [(number, paired[line].pop()) for number, line in enumerate(old) if line in paired]
    ends: list[int] = []
    before: list[int] = []
    for index, (_, place) in enumerate(pairs):
        length = bisect_left(ends, place, key=lambda end: pairs[end][1])
        before.append(ends[length - 1] if length else -1)
        ends[length : length + 1] = [index]
    run, index = [], ends[-1] if ends else -1
    while index >= 0:
        run.append(pairs[index])
        index = before[index]
    return run[::-1]
