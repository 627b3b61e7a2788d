import pytest

from tests.support.rewriting import check_transform


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ('‸s : ( a* | "b" )+ ;\n', 's : ( a | "b" )* ;\n'),
        ('‸s : p+ ;\np : d+ | "x" ";" ;\n', 's : ( d | "x" ";" )+ ;\n'),
        ("‸L -> P L | ε\nP -> D | x\nD -> d D | ε\n", "L -> d L | x L | ε\n"),
    ],
)
def test_a_loop_in_a_loop(before, after):
    check_transform("Flatten loops", before, after)
