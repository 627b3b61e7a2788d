"""What holds for every text and every edit."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grammar_ls.notations.antlr import antlr3, antlr4
from grammar_ls.notations.registry import notation_named
from tests.support.dice import rolled
from tests.support.histories import keystrokes
from tests.support.profiles import tries
from tests.support.reading import assert_read_as_fresh
from tests.support.tools import ANTLR2, ANTLR3, ANTLR4, COCO, LARK, YACC

SAMPLES = {"antlr2": ANTLR2, "antlr3": ANTLR3, "antlr4": ANTLR4, "coco": COCO, "lark": LARK, "yacc": YACC}
SIGNS = ["", *"'\"(){}[]<>;:|~.*?^!#@=\\ \n\r", "/*", "*/", "//", "->", "=>", "x", "X", "\ny : Y ;\n", "options {"]


@pytest.mark.parametrize("name", SAMPLES)
@tries(60)
@given(data=st.data())
def test_any_edits_give_what_a_fresh_read_gives(name, data):
    read = notation_named(name).read
    first, *later = data.draw(rolled(keystrokes, SAMPLES[name], SIGNS, [0, 0, 1, 2, 30], 12, size=50))
    _, memo = read(first, None, None)
    for text in later:
        grammar, memo = read(text, memo, None)
        assert_read_as_fresh(grammar, read(text, None, None)[0], text)


@pytest.mark.parametrize("typed", ["", "X ", "'", "(", "{", "/*"])
def test_an_edit_leaves_the_other_rules_the_same_objects(typed):
    text = "grammar T;\n" + "".join(f"r{number} : A r{number + 1} ;\n" for number in range(5))
    before, memo = antlr3.read(text, None, None)
    after, _ = antlr3.read(text.replace("r2 : ", f"r2 : B {typed}"), memo, None)
    same = [old is new for old, new in zip(before.definitions, after.definitions, strict=True)]
    assert same == [True, True, False, True, True]


def test_the_memo_of_another_reader_is_ignored():
    text = "grammar T;\na : B # Label ;"
    _, memo = antlr3.read(text, None, None)
    assert not antlr4.read(text, memo, None)[0].broken
    assert not antlr4.read(text, object(), None)[0].broken
