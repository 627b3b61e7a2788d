"""Check, analyse and mend grammars for top-down parsers. Only what `__all__` lists is public."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"
__all__ = [
    "AlternativeSets",
    "Comparison",
    "Converted",
    "Diagnostic",
    "FileError",
    "Fixed",
    "GrammarSets",
    "RuleSets",
    "analyze",
    "check",
    "compare",
    "convert",
    "fix",
    "sentences",
]

if TYPE_CHECKING:
    from grammar_ls.api import (
        AlternativeSets,
        Comparison,
        Converted,
        Diagnostic,
        FileError,
        Fixed,
        GrammarSets,
        RuleSets,
        analyze,
        check,
        compare,
        convert,
        fix,
        sentences,
    )
else:
    # Loaded on first use, so that each command imports only what it needs.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module("grammar_ls.api"), name)

    def __dir__() -> list[str]:
        return [*globals(), *__all__]
