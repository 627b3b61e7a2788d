"""Opening the menu and choosing from it. `‸` marks the cursor, and two of them a selection."""

from grammar_ls.document import Document
from grammar_ls.ide.actions.menu import resolve, tried_menu
from grammar_ls.text.edits import Span, apply_edits


def marked(text):
    return Document(text.replace("‸", "")), Span(text.index("‸"), text.rindex("‸") - (text.count("‸") > 1))


def titles(text):
    return [entry.title for entry in tried_menu(*marked(text)) if not (entry.disabled or entry.spare)]


def preferred(text):
    first, *others = tried_menu(*marked(text))
    assert first.preferred
    assert not any(entry.preferred for entry in others)
    return first.title


def chosen(title, text, menu=tried_menu):
    """The text after the first entry whose title begins so."""
    document, span = marked(text)
    entries = menu(document, span)
    entry = next((entry for entry in entries if entry.title.startswith(title)), None)
    assert entry, [entry.title for entry in entries]
    return apply_edits(document.text, resolve(document, entry.key).edits)
