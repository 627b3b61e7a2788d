import pytest
from hypothesis import given
from hypothesis import strategies as st

from grammar_ls.text.edits import Edit
from grammar_ls.text.lines import LineIndex

TEXTS = st.text("a\r\né𝔸\f\u2028", max_size=12)


@given(TEXTS, TEXTS, TEXTS, TEXTS)
def test_an_edited_index_equals_a_fresh_one(before, old, after, new):
    edited = LineIndex(before + old + after).edited(Edit(len(before), len(before + old), new))
    assert (edited.text, edited.starts) == (before + new + after, LineIndex(before + new + after).starts)


@pytest.mark.parametrize(("unit", "column"), [("utf-8", 6), ("utf-16", 3), ("utf-32", 2)])
def test_columns_count_code_units(unit, column):
    index = LineIndex("x\r\né𝔸b\ry")
    assert index.position(5, unit) == (1, column)
    assert index.offset(1, column, unit) == 5
    assert index.position(7, unit) == (2, 0)


def test_only_cr_and_lf_end_a_line():
    assert LineIndex("a\fb\u2028c\x85\ncd").offset(1, 0) == 7


def test_positions_out_of_range_are_clamped():
    index = LineIndex("abc\r\n𝔸")
    assert [index.offset(0, 99), index.offset(9, 0), index.offset(-1, 2), index.offset(1, -3)] == [3, 6, 0, 5]
    assert index.offset(1, 1, "utf-16") == 5
