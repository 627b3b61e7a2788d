from hypothesis import given
from hypothesis import strategies as st
from lsprotocol import types

from grammar_ls.server.line_ends import offset_keeping_cr
from grammar_ls.text.lines import LineIndex


@given(st.text("a\r\né𝔾"), st.data())
def test_positions_of_an_editor_that_keeps_cr(text, data):
    text += "\n"
    offset = data.draw(st.integers(0, len(text)))
    *above, last = text[:offset].split("\n")
    position = types.Position(len(above), len(last.encode()))
    assert offset_keeping_cr(LineIndex(text), position, "utf-8") == offset
