"""Every action, found in the folders of this package."""

from functools import cache
from importlib import import_module
from pkgutil import walk_packages

from grammar_ls.ide import actions
from grammar_ls.ide.actions.action import Action


@cache
def all_actions() -> dict[str, Action]:
    """By id, in the order of the menu."""
    modules = (import_module(found.name) for found in walk_packages(actions.__path__, f"{actions.__name__}."))
    found: list[Action] = [module.ACTION for module in modules if hasattr(module, "ACTION")]
    return {action.id: action for action in sorted(found, key=lambda action: (action.rank, action.id))}
