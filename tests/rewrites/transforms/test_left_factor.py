import pytest

from tests.support.rewriting import check_transform


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("E -> T + E | ‸T\nT -> x\n", "E -> T E'\nE' -> + E | ε\nT -> x\n"),
        ("‸T -> int * T | int | ( T )\n", "T -> int T' | ( T )\nT' -> * T | ε\n"),
        ("‸S -> a b c | x | a b d | a f\n", "S -> a S' | x\nS' -> b S'' | f\nS'' -> c | d\n"),
        ("‸S -> a b | a c | x y | x z\n", "S -> a S' | x S''\nS' -> b | c\nS'' -> y | z\n"),
        ("‸S -> a b | a b\n", "S -> a b\n"),
        ("‸S -> a b $ | a c $\n", "S -> a S' $\nS' -> b | c\n"),
        ("‸S -> a b\nT -> t\nS -> a T\n", "S -> a S'\nS' -> b\nS' -> T\nT -> t\n"),
        ('‸s : "(" b | "(" c ;\n', 's : "(" ( b | c ) ;\n'),
        ('‸s : "(" | "(" b | "(" b c ;\n', 's : "(" ( b c? )? ;\n'),
        ('‸s = "(" | "(" b ;\n', 's = "(" [ b ] ;\n'),
        ('‸s : "(" | "(" b+ ;\n', 's : "(" b* ;\n'),
        ('‸s : "(" (a b | a c)* ")" ;\n', 's : "(" (a (b | c))* ")" ;\n'),
        ('‸s : "(" (a b | a c) ")" ;\n', 's : "(" a (b | c) ")" ;\n'),
        ('‸s : "(" ")" | "(" a ")" ;\n', 's : "(" a? ")" ;\n'),
        ('‸s : "(" a ")" | "(" b ")" ;\n', 's : "(" ( a | b ) ")" ;\n'),
        ('‸s : "(" a | "(" a a ;\n', 's : "(" a a? ;\n'),
        ('‸s : "(" a | "(" t a ;\nt : a b ;\n', 's : "(" ( a | t a ) ;\nt : a b ;\n'),
        ('‸s : "(" ")" # 0\n  | "(" a ")" # 1\n', 's : "(" ( ")" # 0\n        | a ")" ) # 1\n'),
        ('‸s : "+"* | "+"* s ;\n', 's : "+"* s? ;\n'),
        ('‸s : x* "+" | x* "-" ;\n', 's : x* ( "+" | "-" ) ;\n'),
        ("grammar T;\n‸s : A B | 'a' C ;\nA : 'a' ;\n", "grammar T;\ns : A (B | C) ;\nA : 'a' ;\n"),
        ("grammar T;\n‸s : A B | A C | D {f();} ;\n", "grammar T;\ns : A (B | C) | D {f();} ;\n"),
        ("grammar T;\n‸s : x=D (A B | A C)* {f();} ;\n", "grammar T;\ns : x=D (A (B | C))* {f();} ;\n"),
    ],
)
def test_factoring(before, after):
    check_transform("Left-factor", before, after)


@pytest.mark.parametrize("text", ["‸S -> a b | b a\n", "S -> a b | a c\n‸T -> x\n", "# ‸note\nS -> a b | a c\n"])
def test_not_offered(text):
    check_transform("Left-factor", text)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("grammar T;\n‸s : A B {f();} | A C ;\n", "the action `{f();}` in `s`"),
        ("grammar T;\n‸s : x=A B | A C ;\n", "label"),
        ("grammar T;\n‸s : A^ B | A C ;\n", "tree operator"),
        ("grammar T;\n‸s : t[1] B | t[2] C ;\nt[int n] : A ;\n", "argument"),
        ("grammar T;\n‸s : {p()}? A B | A C ;\n", "predicate"),
        ("%%\n‸s : A B %prec A | A C ;\n", "precedence"),
        ('‸start: "a" "b" -> one\n  | "a" "c"\n%ignore " "\n', "label"),
    ],
)
def test_disabled_where_other_text_would_move(text, reason):
    check_transform("Left-factor", text, disabled=reason)
