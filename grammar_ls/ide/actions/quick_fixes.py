"""The menu under its earlier name."""

from grammar_ls.ide.actions.menu import menu as quick_fixes

__all__ = ["quick_fixes"]
