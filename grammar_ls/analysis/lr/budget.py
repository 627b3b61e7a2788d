"""What an LR construction may spend."""

from grammar_ls import limits
from grammar_ls.budget import Budget, Progress


class TooLarge(Exception):
    """The construction was stopped. The message says where."""


class LrBudget(Budget):
    """A budget that also limits the states."""

    def __init__(self, title: str, progress: Progress | None = None, steps: int | None = None) -> None:
        super().__init__(min(steps or limits.LR_STEPS, limits.LR_STEPS), self._out_of_steps, progress=progress)
        self.title = title
        self._states = 0

    def grow(self, steps: int, states: int) -> None:
        """Spend `steps`, after which the automaton has `states` states."""
        self._states = states
        if states > limits.LR_STATES:
            raise TooLarge(f"the {self.title} construction stopped at its limit of {limits.LR_STATES:,} states")
        self.spend(steps)

    def status(self) -> str:
        return f"building {self.title}: {self._states:,} states so far"

    def _out_of_steps(self) -> TooLarge:
        limit = f"its limit of {self.steps:,} steps, with {self._states:,} states"
        return TooLarge(f"the {self.title} construction stopped at {limit}")
