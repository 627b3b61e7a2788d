"""Why a rewrite is not made, and the budget whose end is one such reason."""


class Refused(Exception):
    """A rewrite cannot be made. The message says why."""


class TooLarge(Refused):
    def __init__(self) -> None:
        super().__init__("the rewritten rules would be far larger than they are now")


class LeftRecursive(Refused):
    """The rule `key` stands in the way, as it cannot be expanded."""

    def __init__(self, key: str, name: str) -> None:
        super().__init__(f"{name} is left-recursive, and that has to go first")
        self.key = key


class Budget:
    """Steps that are left. What is spent here is spent from `whole` too."""

    def __init__(self, steps: int, whole: "Budget | None" = None) -> None:
        self.left = steps
        self.whole = whole

    def spend(self, steps: int) -> None:
        self.left -= steps
        if self.whole:
            self.whole.spend(steps)
        if self.left < 0:
            raise TooLarge
