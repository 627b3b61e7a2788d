"""Searches that can be paused, so that many can share one budget of steps."""

from collections import deque
from collections.abc import Generator, Iterator
from contextlib import suppress
from itertools import islice
from typing import Any, Generic, TypeVar

from grammar_ls.budget import Budget, OutOfSteps

T = TypeVar("T")

Search = Generator[int, None, T]
"""Yields the steps that it took since it last yielded, and returns its answer. A step is a few microseconds."""

Trail = tuple[T, "Trail[T]"] | None
"""The moves of a search so far, the last one first. States share the moves that they have in common."""

LIGHT = 8
"""How many symbols or productions are looked at in one step."""

_TURN = 100


class Task(Generic[T]):
    """A search, and its answer once it has ended. An answer other than None also stops its `competitor`.

    It has no turn until the task that it comes `after` has ended.
    """

    def __init__(
        self, search: Search[T], competitor: "Task[Any] | None" = None, after: "Task[Any] | None" = None
    ) -> None:
        self.search, self.after = search, after
        self.ended = False
        self.answer: T | None = None
        self.competitor = competitor
        if competitor:
            competitor.competitor = self

    @property
    def running(self) -> bool:
        return not self.ended and (self.competitor is None or self.competitor.answer is None)

    def advance(self, steps: int) -> int:
        """Go on for about this many steps. Returns how many it took."""
        spent = 0
        try:
            while spent < steps:
                spent += next(self.search)
        except StopIteration as end:
            self.ended, self.answer = True, end.value
        return spent


def take_turns(tasks: list[Task[Any]], budget: Budget) -> None:
    """Give each task a short turn, round after round, so that a hopeless one starves none."""
    queue = deque(tasks)
    with suppress(OutOfSteps):
        while queue and budget.left > 0:
            task = queue.popleft()
            if task.after and not task.after.ended:
                queue += [task] * task.after.running
            elif task.running:
                budget.spend(task.advance(min(_TURN, budget.left)))
                queue.append(task)


def unwound(trail: Trail[T]) -> list[T]:
    """The moves of a trail, the first one first."""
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
