"""What an LR construction may spend."""

from collections.abc import Callable

from grammar_ls import limits
from grammar_ls.budget import Budget

Progress = Callable[[str, int], None]
"""Is told now and then what is being built, and how many states it has so far."""

_REPORT_EVERY = 20_000


class TooLarge(Exception):
    """The construction was stopped. The message says where."""


class LrBudget(Budget):
    """A budget that also limits the states, and tells of progress."""

    def __init__(self, title: str, progress: Progress | None = None, steps: int | None = None) -> None:
        super().__init__(min(steps or limits.LR_STEPS, limits.LR_STEPS), self._out_of_steps)
        self.title = title
        self._progress = progress
        self._states = self._reported = 0

    def grow(self, steps: int, states: int) -> None:
        """Spend `steps`, after which the automaton has `states` states."""
        self._states = states
        if states > limits.LR_STATES:
            raise TooLarge(f"the {self.title} construction stopped at its limit of {limits.LR_STATES:,} states")
        self.spend(steps)
        if self._progress and self.spent - self._reported > _REPORT_EVERY:
            self._reported = self.spent
            self._progress(self.title, states)

    def _out_of_steps(self) -> TooLarge:
        limit = f"its limit of {self.steps:,} steps, with {self._states:,} states"
        return TooLarge(f"the {self.title} construction stopped at {limit}")
