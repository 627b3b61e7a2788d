import pytest

from tests.support.rewriting import check_transform


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("‸S -> A | B\nA -> a | ε\nB -> b | ε\n", "S -> a | b | ε\n"),
        ("‸S -> A B | ε\nA -> a | ε\nB -> b | ε\n", "S -> a B | b | ε\nB -> b | ε\n"),
        ("‸S -> x A | A | ε\nA -> a | b | c | d | ε\n", "S -> x A | A' | ε\nA -> A' | ε\nA' -> a | b | c | d\n"),
        ('‸s : ("+"? | b)* c ;\n', 's : ("+" | b)* c ;\n'),
        ('‸s : ("+"? b*)* c ;\n', 's : ("+" | b)* c ;\n'),
        ('‸s : ("+"? | b)+ c ;\n', 's : ("+" | b)* c ;\n'),
    ],
)
def test_empty_case(before, after):
    check_transform("Separate the empty case", before, after)


def test_empty_case_is_not_offered_without_an_ambiguity():
    check_transform("Separate the empty case", "‸S -> a | ε\n")
