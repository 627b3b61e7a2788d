"""The project's own files."""

from pathlib import Path

PROJECT = Path(__file__).parents[2]
DOCS = PROJECT / "docs"
EXAMPLES = DOCS / "examples"


def example(name):
    """The text of a grammar of the manual."""
    return (EXAMPLES / f"{name}.g").read_text("utf-8")
