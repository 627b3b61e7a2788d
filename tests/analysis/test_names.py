import pytest

from grammar_ls.analysis.names import symbol_names
from grammar_ls.document import Document


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("S = x* a x* b x* ;", ["S", "x*", "x*₂", "x*₃"]),
        ("S = (a|b)+ ;", ["S", "(a|b)+", "(a|b)*", "(a | b)"]),
        ("S = [a | b] {c} ;", ["S", "[a | b]", "(a | b)", "{c}"]),
        ("S = x+ a x* ;", ["S", "x+", "x*", "x*₂"]),
    ],
)
def test_groups_and_loops_have_distinct_names_from_their_text(text, expected):
    cfg = Document(f"%notation ebnf\n{text}\n").analysis.cfg
    names = symbol_names(cfg)
    assert [names[symbol] for symbol in cfg.nonterminals] == expected
