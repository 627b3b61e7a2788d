"""The menu, with each change made. The tests of the rewrites use this form."""

from typing import NamedTuple

from grammar_ls.document import Document
from grammar_ls.ide.actions import menu
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.text.edits import Edit, Span


class Made(NamedTuple):
    title: str
    kind: str
    key: menu.Key | None
    edits: tuple[Edit, ...] = ()
    disabled: str = ""


def actions_at(document: Document, span: Span) -> list[Made]:
    return [Made(own.title, own.kind, own.key) for own in menu.menu(document, span) if own.kind != "quickfix"]


def resolve(document: Document, key: menu.Key) -> Made:
    try:
        return Made("", "", None, menu.resolve(document, key).edits)
    except Refused as refusal:
        return Made("", "", None, disabled=str(refusal))
