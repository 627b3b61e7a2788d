"""What holds for every text and every edit."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grammar_ls.grammar.model import Rule, walk
from grammar_ls.notations.antlr import antlr3, antlr4
from grammar_ls.notations.registry import notation_named
from tests.support.antlr import ANTLR2, ANTLR3, ANTLR4
from tests.support.tools import COCO, LARK, YACC

SAMPLES = {"antlr2": ANTLR2, "antlr3": ANTLR3, "antlr4": ANTLR4, "coco": COCO, "lark": LARK, "yacc": YACC}
SIGNS = [*"'\"(){}[]<>;:|~.*?^!#@=\\ \n\r", "/*", "*/", "//", "->", "=>", "x", "X", "\ny : Y ;\n", "options {", ""]
EDITS = st.lists(st.tuples(st.integers(0, 600), st.sampled_from([0, 0, 1, 2, 30]), st.sampled_from(SIGNS)), max_size=12)


@pytest.mark.parametrize("name", SAMPLES)
@settings(max_examples=60, deadline=None, derandomize=True)
@given(edits=EDITS)
def test_any_edits_give_what_a_fresh_read_gives(name, edits):
    read, text = notation_named(name).read, SAMPLES[name]
    _, memo = read(text, None, None)
    for at, length, new in edits:
        at %= len(text) + 1
        text = text[:at] + new + text[at + length :]
        grammar, memo = read(text, memo, None)
        assert "".join(block.text for block in grammar.blocks) == text
        assert list(map(vars, grammar.blocks)) == list(map(vars, read(text, None, None)[0].blocks))
        for block in grammar.blocks:
            parts = [*block.comments, *block.problems, *block.declarations]
            if isinstance(block, Rule):
                parts += [block, block.name, *block.extras, *block.alternatives, *walk(block.alternatives)]
            assert all(0 <= part.start <= part.end <= len(block.text) for part in parts)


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
