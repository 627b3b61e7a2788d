import pytest

from grammar_ls.text.characters import abridged


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("( short | group )", "( short | group )"),
        ('[ ident ":=" expression | "call" ident | "do" statement ]', '[ ident ":=" expression | … ]'),
        ("x" * 100, f"{'x' * 30} … {'x' * 7}"),
    ],
)
def test_a_long_text_is_cut_between_words(text, expected):
    assert abridged(text, 40) == expected
