import pytest

from tests.support.rewriting import check_transform


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("‸Ref -> w | Call\nCall -> w p\n", "Ref -> w RefTail\nRefTail -> p | ε\n"),
        ("S -> R C\n‸R -> w | C\nC -> w p\n", "S -> R C\nR -> w R'\nR' -> p | ε\nC -> w p\n"),
        ('‸s : a | b ;\na : n "=" ;\nb : n "(" ;\nn : x+ ;\n', 's : n ( "=" | "(" ) ;\nn : x+ ;\n'),
        ('‸s : a | b ;\na : n "=" ;\nb : n "("? ;\n', 's : n ( "=" | "(" )? ;\n'),
        ("‸S -> A | B\nA -> a A | b\nB -> a B | c\n", "S -> a S | b | c\n"),
    ],
)
def test_hidden_prefix(before, after):
    check_transform("Factor the hidden prefix", before, after)


def test_factoring_is_refused_or_not_offered():
    check_transform("Factor the hidden prefix", "‸S -> a b | a c\n")
    check_transform(
        "Factor the hidden prefix", "‸S -> A | B\nA -> a A b | c\nB -> a B b b | d\n", disabled="new conflicts"
    )
    check_transform("Factor the hidden prefix", "‸S -> A | a\nA -> A x | a\n", disabled="`A` is left-recursive")
