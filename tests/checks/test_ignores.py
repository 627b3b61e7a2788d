import pytest

from tests.support.reading import marks

IGNORE = "# grammar-ls: ignore[left-recursion]"


@pytest.mark.parametrize("text", [f"\ufeff{IGNORE}\nS -> S a | b\n", f"S -> S a {IGNORE}\n  | T ; T -> t ;\n"])
def test_a_comment_counts_at_the_very_start_of_a_file(text):
    assert marks(text) == []
