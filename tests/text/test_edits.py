import pytest
from hypothesis import given
from hypothesis import strategies as st

from grammar_ls.text.edits import Edit, apply_edits, difference

TEXTS = st.text("a\r\né𝔸\f\u2028", max_size=12)


@given(TEXTS, TEXTS)
def test_the_difference_turns_one_text_into_the_other(old, new):
    assert apply_edits(old, [difference(old, new)]) == new


def test_the_difference_is_smallest():
    assert difference("S -> a b c", "S -> a x c") == Edit(7, 8, "x")


def test_overlapping_edits_are_refused():
    with pytest.raises(ValueError, match="overlap"):
        apply_edits("abc", [Edit(0, 2, ""), Edit(1, 3, "")])
