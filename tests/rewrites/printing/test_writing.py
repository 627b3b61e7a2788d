"""A rewrite prints as the file does."""

import pytest

from tests.support.rewriting import check

RECURSION = "Remove immediate left recursion"


@pytest.mark.parametrize(
    ("name", "others", "tail"),
    [
        ("E", "", "E'"),
        ("E", "E' -> x\n", "E''"),
        ("E", "T′ -> x\n", "E′"),
        ("expr", "", "expr_tail"),
        ("expr", "%token a b expr_tail\n", "expr_tail2"),
        ("expr", "term' -> x\n", "expr'"),
        ("expr", "term_rest -> x\n", "expr_rest"),
        ("Expr", "", "ExprTail"),
        ("addExpr", "", "addExprTail"),
        ("arg-list", "", "arg-list-tail"),
        ("EXPR", "", "EXPR_TAIL"),
        ("<list>", "", "<list tail>"),
        ("<list>", "<an-item> -> x\n", "<list-tail>"),
    ],
)
def test_names(name, others, tail):
    check(RECURSION, f"‸{name} -> {name} a | b\n{others}", f"{name} -> b {tail}\n{tail} -> a {tail} | ε\n{others}")


def test_a_terminal_keeps_its_name():
    check(RECURSION, "‸list -> list list_tail | b\n", "list -> b list_tail2\nlist_tail2 -> list_tail list_tail2 | ε\n")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("‸A → A a | B\nB → b | λ\n", "A → B A'\nA' → a A' | λ\nB → b | λ\n"),
        ("‸A ::= A a | B ;\nB ::= b | ;\n", "A ::= B A' ;\nA' ::= a A' | ;\nB ::= b | ;\n"),
        ("‸A -> A a | b\r\nB -> b\r\n", "A -> b A'\r\nA' -> a A' | ε\r\nB -> b\r\n"),
        ("‸A -> A a | b\r", "A -> b A'\rA' -> a A' | ε\r"),
        ("‸A -> A a | b", "A -> b A'\nA' -> a A' | ε"),
        ("‸A -> A a\n   | B\n\nB -> b\n", "A -> B A'\n\nA' -> a A'\n    | ε\n\nB -> b\n"),
        ("‸A -> A a |\n     b\n", "A -> b A'\nA' -> a A' |\n      ε\n"),
        ("‸A -> A a\n  -> b\n", "A -> b A'\nA' -> a A'\n   -> ε\n"),
        ("‸A    -> A a | Long\nLong -> b\n", "A    -> Long A'\nA'   -> a A' | ε\nLong -> b\n"),
        ("‸S->Sa|Tb\nT->aT|c\n", "S->TbS'\nS'->aS'|ε\nT->aT|c\n"),
        ('‸l = l, ",", x | x ;\n', 'l = x, { ",", x } ;\n'),
        ('‸l : l "," x | x ;\nx : [a] ;\n', 'l : x {"," x} ;\nx : [a] ;\n'),
        ("%%\n‸l\n\t: l A\n\t| B\n\t;\n", "%%\nl\n\t: B l_tail\n\t;\nl_tail\n\t: A l_tail\n\t| /* empty */\n\t;\n"),
        ("%%\n‸l: l A | m ;\nm: %empty ;\n", "%%\nl: m l_tail ;\nl_tail: A l_tail | %empty ;\nm: %empty ;\n"),
        ("class P extends Parser;\n‸l : l A | B ;\n", "class P extends Parser;\nl : B ( A )* ;\n"),
        ("%start f, l;\n‸l : l A B | B ;\n", "%start f, l;\nl : B [ A B ]* ;\n"),
        ('‸?start: start "+" A\n    | A\n', '?start: A ("+" A)*\n'),
    ],
)
def test_spelling_and_layout(before, after):
    check(RECURSION, before, after)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("# top\n‸A -> A a | b  # all\n", "# top\nA -> b A'  # all\nA' -> a A' | ε\n"),
        ("‸A -> A a # more\n   | b # one\n", "A -> b A' # one\nA' -> a A' # more\n    | ε\n"),
        ("‸A -> b\n   # more\n   | A a\n", "A -> b A'\n# more\nA' -> a A'\n    | ε\n"),
        ("‸A -> A /* in */ a | b\n", "A -> b A'\nA' -> a A' /* in */ | ε\n"),
        (
            '‸e : e "+" t // sum\n  | e "-" t // less\n  | t // term\n  ;\n',
            'e : t // term\n    ( "+" t // sum\n    | "-" t )* // less\n  ;\n',
        ),
    ],
)
def test_comments_follow_their_alternatives(before, after):
    check(RECURSION, before, after)


def test_the_result_reads_as_it_was_meant():
    check("Left-factor", "‸S -> a e | a b\n", "%epsilon ε\nS -> a S'\nS' -> e | b\n")
    check("Inline", "S -> ‸Xd | aS\nX -> i\n", "S -> i d | aS\n")
    check("Inline", "S -> ‸Ab\nA -> xy\n", "%notation compact\nS -> xyb\n")
