import pytest

from grammar_ls.document import Document
from grammar_ls.ide.actions.menu import resolve, tried_menu
from tests.support.choosing import chosen, marked, preferred, titles

OPERATORS = "E -> ‸E + E | E * E | n\n"
DANGLING = "S -> if c then S | ‸if c then S else S | x\n"


def message(title, text):
    document, span = marked(text)
    return resolve(document, next(own.key for own in tried_menu(document, span) if own.title.startswith(title))).message


def test_an_operator_rule_gets_precedence_or_levels_and_no_rewrite_that_makes_it_worse():
    assert titles(OPERATORS) == [
        "Declare precedence",
        "Write one rule for each level",
        "Settle every conflict in the file",
        "Ignore left-recursion in E",
    ]
    assert chosen("Declare", OPERATORS) == "%left +\n%left *\nE -> E + E | E * E | n\n"
    assert Document(chosen("Write", OPERATORS)).analysis.ll1
    assert all(sign in message(title, OPERATORS) for sign in "+*" for title in ("Declare", "Write"))


def test_a_ladder_is_rewritten_first_unless_that_would_regroup_a_difference():
    assert titles("E -> ‸E + T | T\nT -> n\n")[:2] == ["Remove immediate left recursion from `E`", "Declare precedence"]
    assert titles("E -> ‸E - T | T\nT -> n\n")[:2] == ["Declare precedence", "Remove immediate left recursion from `E`"]


@pytest.mark.parametrize(
    "text",
    [
        DANGLING,
        "S -> if c then S T | x\nT -> ‸else S | ε\n",
        "S -> Short | ‸Long | x\nShort -> if c then S\nLong -> if c then S else S\n",
        's = "if" c "then" s ‸[ "else" s ] | x ;\n',
    ],
)
def test_a_dangling_else_in_any_form(text):
    assert preferred(text) == "Bind `else` to the nearest `if`"
    assert Document(chosen("Bind", text)).explained() == []
    assert not any(title.startswith("Make") for title in titles(text))


def test_a_shared_beginning_that_no_rewrite_removes():
    text = "S -> A | ‸B\nA -> ( A ) | a\nB -> ( B ] | b\n"
    assert preferred(text) == "Try each alternative here"
    assert chosen("Try", text).startswith("%backtrack S\n")


def test_a_decision_that_loses_sentences_is_not_offered():
    text = "Call -> go Args id\nArgs -> ‸id Args | ε\n"
    assert not any(title.startswith(("Always", "Try")) for title in titles(text))
    assert Document(chosen(preferred(text), text)).explained() == []


def test_a_lost_sentence_is_won_back_by_trying():
    text = '%greedy ‸","\nlist = a { "," a } "," b ;\n'
    assert preferred(text) == "Try each alternative in `list`"
    assert Document(chosen("Try", text)).parse("a , a , b").accepted


def test_rules_that_spell_tokens():
    text = 's = name name ;\nname = letter ‸{ letter } ;\nletter = "a".."z" ;\n'
    assert preferred(text) == "Mark `name` as `%lexical`"
    assert Document(chosen("Mark", text)).parse("ab cd").accepted


def test_the_whole_file_is_settled_at_once():
    after = chosen("Settle every", "S -> if E then S | ‸if E then S else S | x\nE -> E + E | n\n")
    assert Document(after).explained() == []
    assert "%greedy else" in after
    assert "%left +" in after


def test_make_ll1_says_what_it_did_and_what_remains():
    said = message("Make LL(1)", "S -> ‸S , P | P\nP -> a P a | b P b | ε\n")
    assert said.startswith("Removed left recursion from `S`.")
    assert "`P`" in said


def test_mutual_recursion_in_antlr_4_is_made_direct():
    text = "grammar G;\ne : ‸sum | e '*' e | N ;\nsum : e '+' e ;\nN : [0-9]+ ;\n"
    assert preferred(text) == "Make the left recursion of `e` direct"
    assert {finding.severity for finding in Document(chosen("Make the", text)).findings} <= {"hint"}


@pytest.mark.parametrize(
    ("text", "sentence"),
    [
        ("%backtrack ‸A\nS -> A b c\nA -> a b | a\n", "a b c"),
        ('%backtrack ‸path\ns = path "." "x" "=" ;\npath = "x" { "." "x" } ;\n', "x . x ="),
        ("%greedy ‸b\nS -> A b c\nA -> a B\nB -> b | ε\n", "a b c"),
    ],
)
def test_a_decision_that_loses_sentences_gives_way_to_a_rewrite(text, sentence):
    assert not Document(text.replace("‸", "")).parse(sentence).accepted
    document = Document(chosen(preferred(text), text))
    assert (document.findings, document.lost_sentences) == ([], [])
    assert document.parse(sentence).accepted
    assert "%" not in document.text
