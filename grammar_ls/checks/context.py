"""What the check of a diagnostic family is given."""

from collections.abc import Callable
from typing import Any, TypeVar

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.checks.severity import Severities

T = TypeVar("T")

Memo = dict[object, Any]
"""The results that the checks of one version of a grammar leave to the next."""


class Context:
    def __init__(self, analysis: Analysis, strict: bool, previous: Memo) -> None:
        """`previous` must belong to the analysis that this one was updated from."""
        self.analysis, self.cfg, self.grammar, self.strict = analysis, analysis.cfg, analysis.grammar, strict
        self.memo: Memo = {}
        self.previous = previous
        self.severities = Severities(analysis, strict)

    def reuse(self, update: Callable[[Analysis, T | None], T]) -> T:
        """Call `update` with what it returned for the version before, or with None if there is no such result."""
        if update not in self.memo:
            self.memo[update] = update(self.analysis, self.previous.get(update))
        result: T = self.memo[update]
        return result
