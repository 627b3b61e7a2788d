import pytest

from tests.support.rewriting import check


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("S -> x ‸A y A\nA -> a | ε\n", "S -> x a y A | x y A\nA -> a | ε\n"),
        ("S -> x ‸A | z\nA -> a | b\n", "S -> x a | x b | z\n"),
        ("S -> A T\nT -> A | c\n‸A -> a | b\n", "S -> a T | b T\nT -> a | b | c\n"),
        ("S -> ‸A\n# about A\nA -> a  # one\n", "S -> a\n# about A\n# one\n"),
        ("S -> ‸A # one\n   | S A # more\nA -> a\n", "S -> a # one\n   | S A # more\nA -> a\n"),
        ("S -> ‸A\nA -> a A | b\n", "S -> a A | b\nA -> a A | b\n"),
        ("%accept(A) a\nS -> ‸A\nA -> a\n", "%accept(A) a\nS -> a\nA -> a\n"),
        ('s : "(" ‸t ")" ;\n\nt : a | b ;\n', 's : "(" ( a | b ) ")" ;\n'),
        ('s : "(" ‸t* ;\nt : a b ;\n', 's : "(" ( a b )* ;\n'),
    ],
)
def test_inline(before, after):
    check("Inline", before, after)


def test_inlining_is_refused_or_not_offered():
    check("Inline", "S -> ‸a\n")
    check("Inline", "‸S -> a\n")
    check("Inline", 's : ‸t "+" ;\nt : ( a ;\n', disabled="`t` cannot be read")
    check("Inline", "grammar T;\ns : ‸t ;\nt returns [int n] : A ;\n", disabled="argument")
    check("Inline", "grammar T;\ns : (‸t | B) {f($t.text);} ;\nt : A ;\n", disabled="action")
