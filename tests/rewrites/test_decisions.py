import pytest

from grammar_ls.document import Document
from grammar_ls.rewrites.decisions import bind_to_nearest, declare_precedence
from grammar_ls.rewrites.refusal import Refused


def test_binding_an_else_and_declaring_precedence_one_at_a_time():
    bound = bind_to_nearest(Document("S -> if S | if S else S | x\n"), "S")
    assert bound.document.text == "%greedy else\nS -> if S S' | x\nS' -> else S | ε\n"
    bound = bind_to_nearest(Document("S -> A | B | x\nA -> if c S\nB -> if c S else S\n"), "S")
    assert bound.document.text == "%greedy else\nS -> if c S S' | x\nS' -> else S | ε\n"
    declared = declare_precedence(Document("E -> E ^ E | E @ E | n\n"), "E")
    assert declared.steps == (
        "declared the usual precedence for `E`, from loose to tight: `@`, then `^` (to the right)",
        "put `@` on one level, as no usual one is known: check it",
    )
    with pytest.raises(Refused, match="no dangling else"):
        bind_to_nearest(Document("S -> a b | a c\n"), "S")
