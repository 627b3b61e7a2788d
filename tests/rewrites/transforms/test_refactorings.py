import pytest

from tests.support.rewriting import check, check_transform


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


def test_hidden_prefix_where_it_cannot_be_right():
    check_transform("Factor the hidden prefix", "‸S -> a b | a c\n")
    check_transform(
        "Factor the hidden prefix", "‸S -> A | B\nA -> a A b | c\nB -> a B b b | d\n", disabled="new conflicts"
    )
    check_transform("Factor the hidden prefix", "‸S -> A | a\nA -> A x | a\n", disabled="`A` is left-recursive")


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


def test_inline_where_it_cannot_be_right():
    check("Inline", "S -> ‸a\n")
    check("Inline", "‸S -> a\n")
    check("Inline", 's : ‸t "+" ;\nt : ( a ;\n', disabled="`t` cannot be read")
    check("Inline", "grammar T;\ns : ‸t ;\nt returns [int n] : A ;\n", disabled="argument")
    check("Inline", "grammar T;\ns : (‸t | B) {f($t.text);} ;\nt : A ;\n", disabled="action")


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
