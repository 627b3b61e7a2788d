import pytest

from tests.support.rewriting import check_transform

IMMEDIATE, ANY = "Remove immediate left recursion", "Remove left recursion"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("E -> ‸E + T | T\nT -> T * x | x\n", "E -> T E'\nE' -> + T E' | ε\nT -> T * x | x\n"),
        ("‸A -> A a | b | A c | d\n", "A -> b A' | d A'\nA' -> a A' | c A' | ε\n"),
        ("‸A -> A a | ε\n", "A -> a A | ε\n"),
        ("‸A -> A a | b | ε\n", "A -> b A' | A'\nA' -> a A' | ε\n"),
        ("‸A -> A | a\n", "A -> a\n"),
        ("‸A -> A\nB -> b\nA -> a B\n", "A -> a B\nB -> b\n"),
        ("‸A -> A N | b\nN -> n | ε\n", "A -> b A'\nA' -> n A' | ε\n"),
        ("‸E -> E + x\nE -> x\n", "E -> x E'\nE' -> + x E'\nE' -> ε\n"),
        ('‸e : e "+" t | e "-" t | t ;\n', 'e : t ( "+" t | "-" t )* ;\n'),
        ('‸e = e "+" t | t | u ;\n', 'e = ( t | u ) { "+" t } ;\n'),
        ('‸l : l "," | "," ;\n', 'l : ","+ ;\n'),
        ('‸l : l "," | ;\n', 'l : ","* ;\n'),
        ('‸l : l ","? | x ;\n', 'l : x ","* ;\n'),
    ],
)
def test_immediate(before, after):
    check_transform(IMMEDIATE, before, after)


def test_removing_immediate_recursion_is_refused_or_not_offered():
    check_transform(IMMEDIATE, "‸A -> A a | A b\n", disabled="needs a base case")
    check_transform(IMMEDIATE, "‸A -> a A | b\n")
    check_transform(IMMEDIATE, "‸A -> B a | b\nB -> A c\n")
    check_transform(IMMEDIATE, "%%\n‸e : e '+' N { $$ = $1 + $3; } | N ;\n", disabled="action")
    check_transform(IMMEDIATE, "%%\n‸l : l N | { start(); } ;\n", disabled="action")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("‸A -> B a | b\nB -> A c | d\n", "A -> d a A' | b A'\nA' -> c a A' | ε\n"),
        ("S -> B\n‸A -> B a | b\nB -> A c | d\n", "S -> B\nA -> d a A' | b A'\nA' -> c a A' | ε\nB -> A c | d\n"),
        ("‸A -> N A x | y N\nN -> n | ε\n", "A -> n A x A' | y N A'\nA' -> x A' | ε\nN -> n | ε\n"),
        ('‸e : (e "+")? t ;\n', 'e : t ("+" t)* ;\n'),
        ('‸p : id | call ;\ncall : p "(" ")" ;\n', 'p : id ( "(" ")" )* ;\n'),
        ("‸S -> S S | a | ε\n", "S -> S' | ε\nS' -> a S''\nS'' -> S' S'' | ε\n"),
    ],
)
def test_indirect_and_hidden(before, after):
    check_transform(ANY, before, after)


def test_removing_indirect_recursion_is_refused_or_not_offered():
    check_transform(ANY, "‸A -> A a | b\n")
    check_transform(ANY, "‸A -> B a\nB -> A b\n", disabled="needs a base case")
    check_transform(ANY, "grammar T;\n‸a : b X | Y ;\nb : a Z {f();} ;\n", disabled="the action `{f();}` in `b`")
    for levels in (8, 40):
        doubling = "".join(f"A{n} -> A{n + 1} a | A{n + 1} b\n" for n in range(levels))
        check_transform(ANY, f"‸{doubling}A{levels} -> A0 c | d\n", disabled="far larger")
