import pytest

from tests.support.rewriting import check


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("S -> a ‸b c‸ d\n", "S -> a S' d\nS' -> b c\n"),
        ("stmt -> a |‸ b | c d‸ | f\n", "stmt -> a | stmt_part | f\nstmt_part -> b | c d\n"),
        ('s : "(" ‸(a | b)‸ ;\n', 's : "(" s_part ;\ns_part : a | b ;\n'),
        ('s : "(" (a ‸b+ c‸)* ;\n', 's : "(" (a s_part)* ;\ns_part : b+ c ;\n'),
        ("S -> x\nS -> a ‸b $‸\n", "S -> x\nS -> a S' $\nS' -> b\n"),
        ("parser P:\n  rule s: A ‸B C‸\n", "parser P:\n  rule s: A s_part\n  rule s_part: B C\n"),
    ],
)
def test_extract(before, after):
    check("Extract", before, after)


@pytest.mark.parametrize("text", ["S -> a ‸b\n", "S -> a ‸b | c‸ d\n", "‸S -> a‸ b\n", 's : ‸a (b‸ "+") ;\n'])
def test_extract_needs_whole_items(text):
    check("Extract", text)


def test_extract_leaves_no_action_without_its_symbols():
    check("Extract", "grammar T;\ns : ‸A B‸ {f($A);} ;\n", disabled="action")
