"""Before-and-after tests of code actions. `‸` marks the cursor, and two of them a selection."""

import re

import pytest

from grammar_ls import limits
from grammar_ls.budget import Budget
from grammar_ls.document import Document
from grammar_ls.grammar.model import Rule
from grammar_ls.ide.actions.menu import menu, resolve
from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.printing.writing import write
from grammar_ls.rewrites.refusal import Refused, TooLarge
from grammar_ls.rewrites.transforms import (
    empty_case,
    hidden_prefix,
    immediate_recursion,
    indirect_recursion,
    left_factor,
    levels,
    loops,
)
from grammar_ls.text.edits import apply_edits
from tests.support.choosing import marked
from tests.support.language import sentences
from tests.support.reading import comments

TRANSFORMS = {
    "Left-factor": (left_factor.can_left_factor, left_factor.left_factor),
    "Remove immediate left recursion": (
        immediate_recursion.can_remove_immediate_recursion,
        immediate_recursion.remove_immediate_recursion,
    ),
    "Remove left recursion": (indirect_recursion.can_remove_left_recursion, indirect_recursion.remove_left_recursion),
    "Factor the hidden prefix": (hidden_prefix.can_factor_hidden_prefix, hidden_prefix.factor_hidden_prefix),
    "Separate the empty case": (empty_case.can_separate_empty_case, empty_case.separate_empty_case),
    "Write levels": (levels.can_write_levels, levels.write_levels),
    "Flatten loops": (loops.can_flatten_loops, loops.flatten_loops),
}


def made(document, entry):
    """The edits of an entry of the menu, and the reason that it has none."""
    try:
        return () if entry.disabled else resolve(document, entry.key).edits, entry.disabled
    except Refused as refusal:
        return (), str(refusal)


def check(title, before, after=None, disabled=None):
    """The action whose title begins so gives `after`, or is `disabled` with these words, or else is not offered."""
    document, span = marked(before)
    found = [made(document, entry) for entry in menu(document, span) if entry.title.startswith(title)]
    if after is None and disabled is None:
        assert not found
        return
    edits, reason = found[-1]
    if disabled:
        assert disabled in reason
        return
    assert not reason
    assert apply_edits(document.text, edits) == after
    assert_same_language(document, Document(after))


def transformed(document, transform):
    draft = Draft(document, Budget(limits.REWRITE_STEPS, TooLarge))
    transform(draft)
    draft.check_growth()
    draft.finish()
    return apply_edits(document.text, write(draft).edits)


def check_transform(name, before, after=None, disabled=None):
    """The same as `check`, for a transform of the rule at the cursor, whether or not the menu would offer it."""
    document, span = marked(before)
    can, transform = TRANSFORMS[name]
    rule = document.grammar.block_at(span.start)
    key = rule.name.key if isinstance(rule, Rule) else None
    applies = bool(key) and can(Draft(document, Budget(limits.REWRITE_STEPS, TooLarge)), key)
    assert applies == bool(after or disabled)
    if disabled:
        with pytest.raises(Refused, match=re.escape(disabled)):
            transformed(document, lambda draft: transform(draft, key))
    elif after:
        assert transformed(document, lambda draft: transform(draft, key)) == after
        assert_same_language(document, Document(after))


def assert_same_language(old, new, length=4):
    """Of each rule that is still there, and of the start rule. No comment is lost either."""
    before, after = sentences(old.grammar, length), sentences(new.grammar, length)
    assert new.grammar.start == old.grammar.start
    assert {key: after[key] for key in before if key in after} == {key: before[key] for key in before if key in after}
    assert set(comments(old.grammar)) <= set(comments(new.grammar))
