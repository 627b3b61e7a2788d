import pytest

from grammar_ls.document import Document
from tests.support.reading import marks

IGNORE = "# grammar-ls: ignore[left-recursion]"


@pytest.mark.parametrize("text", [f"\ufeff{IGNORE}\nS -> S a | b\n", f"S -> S a {IGNORE}\n  | T ; T -> t ;\n"])
def test_a_comment_counts_behind_a_byte_order_mark_and_inside_a_rule(text):
    assert marks(text) == []


@pytest.mark.parametrize(
    ("text", "silenced"),
    [
        ("S -> a | a b # grammar-ls: ignore[first-first-conflict]", True),
        ("// grammar-ls: ignore[left-recursion, first-first-conflict] for now\nS -> a | a b", True),
        ("# grammar-ls: ignore[first-first-conflict]\n# Why.\nS -> a\n  | a b", True),
        ("S -> a /* grammar-ls: ignore[first-first-conflict] */\nS -> a b", True),
        ("S -> a | a b # grammar-ls: ignore[left-recursion]", False),
        ("T -> S # grammar-ls: ignore[first-first-conflict]\nS -> a | a b", False),
        ("S -> a | a T\n# grammar-ls: ignore[first-first-conflict]\nT -> b", False),
        ("# grammar-ls: ignore[first-first-conflict]\n\nS -> a | a b", False),
    ],
)
def test_ignore_comments(text, silenced):
    assert len(marks(text)) == (not silenced)
    assert not Document(text).analysis.ll1
