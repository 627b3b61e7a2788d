import pytest

from grammar_ls.rewrites.precedence.usual import usual_level


@pytest.mark.parametrize(
    ("sign", "others", "level"),
    [
        ("T_PLUS", (), "sum"),
        ("div", (), "product"),
        ("mulop", (), "product"),
        ("=", ("+",), "assignment"),
        ("=", ("<",), "equality"),
        ("=", ("BETWEEN",), "equality"),
        ("=", ("<", "=="), "assignment"),
        ("^", ("*",), "power"),
        ("^", ("**",), "exclusive"),
    ],
)
def test_usual_levels(sign, others, level):
    assert usual_level(sign, others).name == level
