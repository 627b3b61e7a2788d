"""The steps that a search may take. Budgets count steps, not seconds, so results are the same on every machine."""

from collections.abc import Callable


class OutOfSteps(Exception):
    """A search has spent its budget."""


class Budget:
    """Steps that are left. Spending more raises what `error` makes."""

    def __init__(self, steps: int, error: Callable[[], Exception] = OutOfSteps, whole: "Budget | None" = None) -> None:
        self.steps = self.left = steps
        self.error = error
        self.whole = whole

    @property
    def spent(self) -> int:
        return self.steps - self.left

    def part(self, steps: int) -> "Budget":
        """A budget for one piece of the work. What is spent from it is spent from this one too."""
        return Budget(steps, self.error, self)

    def spend(self, steps: int) -> None:
        self.left -= steps
        if self.whole:
            self.whole.spend(steps)
        if self.left < 0:
            raise self.error()
