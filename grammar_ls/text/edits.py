"""Spans of a text, and changes to it."""

from collections.abc import Callable, Iterable
from typing import NamedTuple


class Span(NamedTuple):
    start: int
    end: int


class Edit(NamedTuple):
    """Replace `start:end` by `text`."""

    start: int
    end: int
    text: str


def apply_edits(text: str, edits: Iterable[Edit]) -> str:
    """Apply edits that all refer to `text` and do not overlap. Insertions at one place keep their order."""
    parts = []
    done = 0
    for edit in sorted(edits, key=lambda edit: (edit.start, edit.end)):
        if edit.start < done:
            raise ValueError(f"edits overlap at offset {edit.start}")
        parts += [text[done : edit.start], edit.text]
        done = edit.end
    return "".join([*parts, text[done:]])


def difference(old: str, new: str) -> Edit:
    """The smallest single edit that turns `old` into `new`."""
    shorter = min(len(old), len(new))
    head = _longest(shorter, lambda low, high: old[low:high] == new[low:high])
    tail = _longest(
        shorter - head,
        lambda low, high: old[len(old) - high : len(old) - low] == new[len(new) - high : len(new) - low],
    )
    return Edit(head, len(old) - tail, new[head : len(new) - tail])


def _longest(most: int, agree: Callable[[int, int], bool]) -> int:
    # Bisecting on slices keeps the comparison out of the interpreter's loop.
    low = 0
    while low < most:
        middle = (low + most + 1) // 2
        if agree(low, middle):
            low = middle
        else:
            most = middle - 1
    return low
