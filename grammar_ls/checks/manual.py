"""Where each code is explained on this machine."""

from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parent.parent


@cache
def explanation_uri(code: str) -> str | None:
    """A wheel holds the manual, and a checkout has it beside the package."""
    pages = (folder / "docs" / "diagnostics.md" for folder in (_PACKAGE, _PACKAGE.parent))
    return next((f"{page.resolve().as_uri()}#{code}" for page in pages if page.is_file()), None)
