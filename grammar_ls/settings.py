"""What a user can set, from the editor, a `grammar-ls.toml` or the command line."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

Severity = Literal["error", "warning", "information", "hint"]

CODES: dict[str, Severity] = {
    "syntax-error": "error",
    "left-recursion": "error",
    "nullable-ambiguity": "error",
    "first-first-conflict": "error",
    "first-follow-conflict": "error",
    "unproductive-rule": "error",
    "failed-example": "error",
    "undefined-symbol": "warning",
    "unreachable-rule": "warning",
    "duplicate-alternative": "warning",
    "ambiguous-notation": "warning",
    "unsupported-file": "information",
    "limit-exceeded": "error",
}
"""Every diagnostic, with its severity in a grammar that is held to LL(1)."""


class Settings(NamedTuple):
    severity: Mapping[str, Severity | Literal["off"]] = {}
    strict: bool = False
    """Hold other tools' files to LL(1) too."""
    encoding: str | None = None
    hints: bool = False
    """Show each alternative's PREDICT set in the editor."""
