"""What an LR construction may spend."""

from collections.abc import Callable

from grammar_ls import limits

Progress = Callable[[str, int], None]
"""Is told now and then what is being built, and how many states it has so far."""

_REPORT_EVERY = 20_000


class TooLarge(Exception):
    """The construction was stopped. The message says where."""


class Budget:
    def __init__(self, title: str, progress: Progress | None = None, steps: int | None = None) -> None:
        self.title = title
        self._progress = progress
        self._steps = min(steps or limits.LR_STEPS, limits.LR_STEPS)
        self._spent = self._reported = 0

    def spend(self, steps: int, states: int) -> None:
        self._spent += steps
        if states > limits.LR_STATES:
            raise TooLarge(f"the {self.title} construction stopped at its limit of {limits.LR_STATES:,} states")
        if self._spent > self._steps:
            raise TooLarge(
                f"the {self.title} construction stopped at its limit of {self._steps:,} steps, with {states:,} states"
            )
        if self._progress and self._spent - self._reported > _REPORT_EVERY:
            self._reported = self._spent
            self._progress(self.title, states)
