"""Functions for the worker. They stand apart so that it need not import pygls, nor the server what they import."""

from grammar_ls.document import Document
from grammar_ls.ide.actions import menu
from grammar_ls.ide.actions.action import Change
from grammar_ls.text.markup import Markup


def make_change(document: Document, key: menu.Key) -> Change:
    return menu.resolve(document, key)._replace(document=None)


def describe_sample(document: Document, text: str, start: str | None, accepts: bool, markup: Markup) -> str:
    from grammar_ls.ide.sample_hover import sample_hover

    return sample_hover(document, text, start, accepts, markup)
