"""Before-and-after tests of code actions. `‸` marks the cursor, and two of them a selection."""

from grammar_ls.document import Document
from grammar_ls.ide.actions.actions import actions_at, resolve
from grammar_ls.text.edits import Span, apply_edits
from tests.support.language import sentences


def marked(text):
    plain = text.replace("‸", "")
    start = text.index("‸")
    return Document(plain), Span(start, text.rindex("‸") - (text.count("‸") > 1))


def made(document, action):
    return resolve(document, action.key) if action.key else action


def check(title, before, after=None, disabled=None):
    """The action whose title begins so gives `after`, or is `disabled` with these words, or else is not offered."""
    document, span = marked(before)
    found = [made(document, action) for action in actions_at(document, span) if action.title.startswith(title)]
    if after is None and disabled is None:
        assert not found
        return
    action = found[-1]
    if disabled:
        assert disabled in action.disabled
        assert not action.edits
        return
    assert not action.disabled
    assert apply_edits(document.text, action.edits) == after
    assert_same_language(document, Document(after))


def assert_same_language(old, new, length=4):
    """Of each rule that is still there, and of the start rule. No comment is lost either."""
    before, after = sentences(old.grammar, length), sentences(new.grammar, length)
    assert new.grammar.start == old.grammar.start
    assert {key: after[key] for key in before if key in after} == {key: before[key] for key in before if key in after}
    assert set(comments(old)) <= set(comments(new))


def comments(document):
    return [block.text[start:end] for block in document.grammar.blocks for start, end in block.comments]
