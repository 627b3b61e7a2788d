"""The choice of a reader, and what holds for every edit of a yacc, Lark, Yapps or LLgen file."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grammar_ls.notations.reading import read
from tests.support.dice import rolled
from tests.support.histories import keystrokes
from tests.support.profiles import tries
from tests.support.reading import assert_read_as_fresh
from tests.support.tools import LARK, LLGEN, YACC, YAPPS

SAMPLES = {"yacc": YACC, "lark": LARK, "yapps": YAPPS, "llgen": LLGEN}
SIGNS = [
    "",
    *"'\"(){}[]<>;:|~.*?/%#\\ \n\r2xX",
    "/*",
    "*/",
    "//",
    "->",
    "\n%%\n",
    "{{",
    "}}",
    "<<",
    "%{",
    "\ny : Y ;\n",
]


@pytest.mark.parametrize("notation", SAMPLES)
@tries(60)
@given(data=st.data())
def test_any_edits_give_what_a_fresh_read_gives(notation, data):
    versions = data.draw(rolled(keystrokes, SAMPLES[notation], SIGNS, [0, 0, 1, 2, 30], 12, size=50))
    first, *later = (f"%notation {notation}\n{text}" for text in versions)
    reading = read(first)
    for text in later:
        reading = read(text, reading)
        assert_read_as_fresh(reading.grammar, read(text).grammar, text)


@pytest.mark.parametrize("typed", ["X ", "'", "(", "[", "{"])
@pytest.mark.parametrize(
    ("header", "rule"),
    [("%%", "{} : A ;"), ("%ignore A", "{} : A"), ("parser P:", "rule {} : A"), ("%start f, r0;", "{} : A ;")],
    ids=SAMPLES,
)
def test_an_edit_leaves_the_other_rules_the_same_objects(header, rule, typed):
    text = "\n".join([header, *(rule.format(f"r{number}") for number in range(5))])
    before = read(text)
    after = read(text.replace("r2 : ", f"r2 : B {typed}"), before)
    same = [old is new for old, new in zip(before.grammar.definitions, after.grammar.definitions, strict=True)]
    assert same == [True, True, False, True, True]


def test_a_file_can_change_its_notation():
    reading = None
    for text, notation in [("S -> a b", "bnf"), (YACC, "yacc"), ("G1 X0", "unsupported"), (LARK, "lark"), ("", "bnf")]:
        reading = read(text, reading)
        assert reading.grammar.notation.name == notation


def test_an_unsupported_file_gets_one_remark_and_keeps_its_text():
    grammar = read("G90\nG1 X0\n").grammar
    (remark,) = grammar.remarks
    assert (remark.code, grammar.rules, grammar.blocks[0].text) == ("unsupported-file", {}, "G90\nG1 X0\n")
    assert remark.message.startswith("this file looks like G-code")
