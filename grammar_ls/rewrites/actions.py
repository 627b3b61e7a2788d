"""The actions at a place in a document."""

from grammar_ls.document import Document
from grammar_ls.rewrites.action import Action
from grammar_ls.text.edits import Span


def actions_at(document: Document, span: Span) -> list[Action]:
    """Quick at any size: an action whose edits are costly comes with a key instead."""
    return []


def resolve(document: Document, key: str) -> Action:
    """The action that `actions_at` listed with this key, now with its edits or the reason that it has none."""
    return Action("", "quickfix", disabled="this action is not known")
