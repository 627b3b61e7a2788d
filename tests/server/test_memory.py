import gc
import weakref

import pytest

from grammar_ls.document import Document
from grammar_ls.ide.actions.menu import menu
from grammar_ls.ide.hints import predict_hints
from grammar_ls.ide.hover import hover
from grammar_ls.server.memory import collect_recent
from grammar_ls.server.shown import shown
from grammar_ls.text.edits import Span
from grammar_ls.text.markup import Markup


@pytest.mark.parametrize(
    "text",
    [
        "Start -> Sum Tail | a b | a c | a c\nSum -> Sum + n | n\nTail -> ( n | Lots )* n\nLost -> x\n%accept a b\n",
        "grammar G;\nstart : A B | A C | start D | ( A | {p}? A )* lost ;\nA : 'a' ;\n",
    ],
)
def test_an_old_version_is_freed_without_a_full_collection(text):
    """Otherwise the server would keep megabytes for each keystroke."""
    gc.disable()
    try:
        document = Document(text)
        for offset in range(len(text)):
            hover(document.analysis, shown(document, None), offset, Markup(True))
            menu(document, Span(offset, offset))
        predict_hints(document.analysis, document.grammar.definitions)
        old = weakref.ref(document.analysis.cfg)
        for count in range(1, 4):
            document = document.edited(text.replace("|", "| " + "x " * count))
            shown(document, None)
            collect_recent()
        assert old() is None
    finally:
        gc.enable()
