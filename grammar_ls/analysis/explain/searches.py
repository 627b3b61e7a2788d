"""Searches that can be paused, so that many can share one budget of steps."""

from collections import deque
from collections.abc import Generator, Iterator
from itertools import islice
from typing import Any, Generic, TypeVar

T = TypeVar("T")

Search = Generator[int, None, T]
"""Yields the steps that it took since it last yielded, and returns its answer. A step is a few microseconds."""

Trail = tuple[T, "Trail[T]"] | None
"""The moves of a search so far, the last one first. States share the moves that they have in common."""

LIGHT = 8
"""Looks at a symbol or a production that make one step."""

_TURN = 100


class Task(Generic[T]):
    """A search, and its answer once it has ended. An answer other than None also stops its `rival`."""

    def __init__(self, search: Search[T], rival: "Task[Any] | None" = None) -> None:
        self.search = search
        self.ended = False
        self.answer: T | None = None
        self.rival = rival
        if rival:
            rival.rival = self

    @property
    def running(self) -> bool:
        return not self.ended and (self.rival is None or self.rival.answer is None)

    def advance(self, steps: int) -> int:
        """Go on for about this many steps. Returns how many it took."""
        spent = 0
        try:
            while spent < steps:
                spent += next(self.search)
        except StopIteration as end:
            self.ended, self.answer = True, end.value
        return spent


def take_turns(tasks: list[Task[Any]], budget: int) -> int:
    """Give each task a short turn, round after round, so that a hopeless one starves none. Returns the steps left."""
    queue = deque(tasks)
    while queue and budget > 0:
        task = queue.popleft()
        if task.running:
            budget -= task.advance(min(_TURN, budget))
            queue.append(task)
    return budget


def unwound(trail: Trail[T]) -> list[T]:
    moves = []
    while trail:
        move, trail = trail
        moves.append(move)
    return moves[::-1]


def collect(items: Iterator[T]) -> Search[list[T]]:
    """`list(items)`, for items that may be too many."""
    found: list[T] = []
    while chunk := list(islice(items, _TURN * LIGHT)):
        found += chunk
        yield 1 + len(chunk) // LIGHT
    return found
