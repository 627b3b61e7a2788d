import pytest

from grammar_ls.checks.verdict import verdict
from grammar_ls.document import Document


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("S -> a | a b", "not LL(1): 1 conflict"),
        ("S -> a | a b  # grammar-ls: ignore[first-first-conflict]", "not LL(1) (1 ignored)"),
        ("%greedy else\nS -> if S Else | x\nElse -> ε | else S\nS -> x y\n", "not LL(1): 1 conflict (1 settled)"),
        ("%%\ns : s 'a' | 'b' ;\n", "not LL(1) (1 left to yacc)"),
    ],
)
def test_the_verdict_counts_what_the_list_of_problems_holds(text, said):
    document = Document(text)
    assert verdict(document.analysis, document.findings) == said
