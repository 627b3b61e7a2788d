"""The diagnostic families. A module of this folder is one if it has `CODES` and `check(context)`."""

from collections.abc import Iterable
from importlib import import_module
from pkgutil import iter_modules
from typing import Protocol, cast

from grammar_ls.checks.context import Context
from grammar_ls.checks.finding import Code, Finding


class Family(Protocol):
    CODES: tuple[Code, ...]

    def check(self, context: Context) -> Iterable[Finding]: ...


_MODULES = [import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__)]
FAMILIES = [cast("Family", module) for module in _MODULES if hasattr(module, "CODES")]

CODES = {code.name: code for family in FAMILIES for code in family.CODES}
"""Every diagnostic, by its name."""
