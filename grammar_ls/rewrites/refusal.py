"""Why a rewrite is not made."""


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
