"""The difference of two texts, in the unified format."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from grammar_ls.text.escaping import printable

_CONTEXT = 3


def diff_lines(old: str, new: str, name: str) -> Iterator[str]:
    """Each line with its line end. Only LF ends a line, as for `patch`, unless the text has none."""
    line = re.compile(r"[^\n]*\n|[^\n]+" if "\n" in old else r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
    rows = list(_rows(line.findall(old), line.findall(new)))
    changed = [number for number, row in enumerate(rows) if row[0] != " "]
    shown = {near for number in changed for near in range(number - _CONTEXT, number + _CONTEXT + 1)}
    if changed:
        yield from (f"{sign} {printable(name)}\n" for sign in ("---", "+++"))
    passed = {"-": 0, "+": 0}
    for is_shown, numbers in groupby(range(len(rows)), shown.__contains__):
        hunk = [rows[number] for number in numbers]
        signs = Counter(row[0] for row in hunk)
        sizes = {side: signs[side] + signs[" "] for side in passed}
        if is_shown:
            yield f"@@ {' '.join(f'{side}{passed[side] + bool(size)},{size}' for side, size in sizes.items())} @@\n"
            for row in hunk:
                yield row if row.endswith("\n") else row + "\n"
                if not row.endswith(("\n", "\r")):
                    yield "\\ No newline at end of file\n"
        passed = {side: passed[side] + size for side, size in sizes.items()}


def _rows(old: list[str], new: list[str]) -> Iterator[str]:
    """Every line after its sign. difflib can take quadratic time, so lines are matched as in a patience diff."""
    done_old = done_new = 0
    for at_old, at_new in [*_anchors(old, new), (len(old), len(new))]:
        gone, come = old[done_old:at_old], new[done_new:at_new]
        head = _alike(gone, come)
        tail = _alike(gone[head:][::-1], come[head:][::-1])
        yield from (f" {line}" for line in gone[:head])
        yield from (f"-{line}" for line in gone[head : len(gone) - tail])
        yield from (f"+{line}" for line in come[head : len(come) - tail])
        yield from (f" {line}" for line in old[at_old - tail : at_old + 1])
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
