"""The steps that a search may take. Budgets count steps, not seconds, so results are the same on every machine."""

from collections.abc import Callable

Progress = Callable[[str], None]
"""Is told now and then what is being done, and how far that has come."""

_REPORT_EVERY = 20_000


class OutOfSteps(Exception):
    """A search has spent its budget."""


class Budget:
    """Steps that are left. Spending more raises what `error` makes."""

    def __init__(
        self,
        steps: int,
        error: Callable[[], Exception] = OutOfSteps,
        whole: "Budget | None" = None,
        progress: Progress | None = None,
        doing: str = "",
    ) -> None:
        self.steps = self.left = steps
        self.error = error
        self.whole = whole
        self.progress = progress
        self.doing = doing

    def status(self) -> str:
        return f"{self.doing}: {self.spent:,} steps so far"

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
        if self.progress and self.left % _REPORT_EVERY + steps >= _REPORT_EVERY:
            self.progress(self.status())
