"""Error recovery, in `parse` and in generated parsers."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grammar_ls.codegen.module import STYLES, Unfit
from grammar_ls.document import Document
from grammar_ls.output.parses import parse_lines
from grammar_ls.parsers.result import CannotRun
from tests.support.generated import load, shape, source_of
from tests.support.grammars import decided_texts, parsable_texts, with_conflicts_ignored
from tests.support.language import sentences
from tests.support.profiles import tries

STATEMENTS = """
%token id /[a-z]+/
%token num /[0-9]+/
%left "+"
%left "*"
%greedy "else"
program = { statement } ;
statement = id "=" e ";" | "print" e { "," e } ";" | "if" "(" e ")" statement [ "else" statement ] | block ;
block = "{" { statement } "}" ;
e = e "+" e | e "*" e | "(" e ")" | id | num ;
"""


def recovered(document, text, method="auto", trace=False):
    return document.parse(text, method, trace=trace, recover=True)


def outline(node):
    """The tokens, with `<...>` for each error node."""
    if not getattr(node, "children", None) and getattr(node, "text", None) is not None:
        return node.text
    inner = " ".join(filter(None, map(outline, node.children)))
    return f"<{inner}>" if "error" in (getattr(node, "rule", ""), getattr(node, "name", "")) else inner


@pytest.mark.parametrize(
    ("text", "repaired", "places"),
    [
        ("a = 1 b = 2 ; print a ;", "a = 1 <> b = 2 ; print a ;", ["b"]),
        ("a = ; b = 1 + * 2 ; print ( a ;", "a = <> ; b = 1 + <> * 2 ; print ( a <> ;", [";", "*", ";"]),
        ("a = 1 ; ) ) b = 2 ; c = @ 3 ;", "a = 1 ; <) )> b = 2 ; c = <@> 3 ;", [")", "@"]),
        ("if a ) { b = 1 ; } else c 2 ;", "if <> a ) { b = 1 ; } else c <> 2 ;", ["a", "2"]),
        ("{ { a = ( 1", "{ { a = ( 1 <> <> <> <>", [""]),
        ("a = ( 1 2 ) ;", "a = ( 1 <> 2 ) ;", ["2"]),
    ],
)
def test_each_error_is_reported_once(text, repaired, places):
    document = Document(STATEMENTS)
    for method in ("auto", "general"):
        parse = recovered(document, text, method)
        assert [parse.token(error.at).text for error in parse.errors] == places, method
        assert outline(parse.tree) == repaired or method == "general"
    for style in STYLES:
        tree, errors = load(source_of(document, style, recover=True)).parse_with_errors(text)
        assert (outline(tree), [error.token.text for error in errors]) == (repaired, places), style


def test_an_error_inside_a_trial_is_mended_in_the_branch_that_came_farthest():
    document = Document('%backtrack e\ns = { e ";" } ;\ne = "v" "=" e | sum ;\nsum = "v" { "+" "v" } ;\n')
    text, repaired = "v = v + ; v + v ; v = ; v ;", "v = v + <> ; v + v ; v = <> ; v ;"
    assert outline(recovered(document, text).tree) == repaired
    tree, errors = load(source_of(document, recover=True)).parse_with_errors(text)
    assert (outline(tree), len(errors)) == (repaired, 2)


def test_a_missing_separator_in_a_list_that_backtracks():
    document = Document('%backtrack s\ns = "(" "v" { "," "v" } [ "," ] ")" ;\n')
    assert outline(recovered(document, "( v v , )").tree) == "( v <> v , )"
    assert outline(load(source_of(document, recover=True)).parse_with_errors("( v v , )")[0]) == "( v <> v , )"


@pytest.mark.parametrize(
    ("text", "repaired"),
    [
        ("a : t ; b : t ; begin a := a end", "<> a : t ; b : t ; begin a := a end"),
        ("a , b : t ; begin a := a end", "<> a , b : t ; begin a := a end"),
        ("a := a ; b := a end", "<> a := a ; b := a end"),
        ("begin if a := a b := a end", "begin if a := a <> b := a end"),
    ],
)
def test_two_tokens_tell_whether_the_opener_of_an_option_is_missing(text, repaired):
    document = Document(
        '%token id /[a-z]+/\n%greedy "else"\np = [ "var" d { d } ] b ;\nd = id { "," id } ":" id ";" ;\n'
        'b = "begin" s { ";" s } "end" ;\ns = id ":=" id | "if" s [ "else" s ] ;\n'
    )
    parse = recovered(document, text)
    assert (outline(parse.tree), len(parse.errors)) == (repaired, 1)
    for style in STYLES:
        tree, errors = load(source_of(document, style, recover=True)).parse_with_errors(text)
        assert (outline(tree), len(errors)) == (repaired, 1), style


def test_the_trace_shows_the_repairs():
    shown = "".join(parse_lines(recovered(Document("S -> ( L )\nL -> a L | ε\n"), "( a ( a", trace=True)))
    assert "error: skip (" in shown
    assert "error: assume a missing )" in shown
    assert "error: missing )" in shown


def test_a_method_that_cannot_recover_says_so():
    with pytest.raises(CannotRun, match="`auto` can"):
        recovered(Document(STATEMENTS), "a", "lr")


def leaves(node):
    if children := getattr(node, "children", None):
        return [text for child in children for text in leaves(child)]
    return [node.text] if getattr(node, "text", "") else []


@tries(33)
@given(parsable_texts().map(with_conflicts_ignored) | decided_texts(), st.randoms(use_true_random=True))
def test_recovery_ends_keeps_every_token_and_changes_nothing_on_valid_input(text, random):
    document, modules = Document(text), []
    language = sorted(sentences(document.grammar, 4)["S"])
    for style in STYLES:
        try:
            modules.append(load(source_of(document, style, recover=True)))
        except Unfit:
            continue
    for words in [*language[-3:], *(random.choices("abc?", k=size) for size in (0, 2, 4, 7))]:
        given_text = " ".join(words)
        for method in ("general", "descent")[: 1 + bool(modules)]:
            plain, parse = document.parse(given_text, method), recovered(document, given_text, method)
            assert parse.failure == plain.failure or (method == "descent" and parse.failure.at == plain.failure.at)
            assert leaves(parse.tree) == list(words)
            assert not plain.accepted or (parse.derivation, parse.errors) == (plain.derivation, ())
        for module in modules:
            tree, errors = module.parse_with_errors(given_text)
            assert leaves(tree) == list(words)
            assert bool(errors) != plain.accepted
            assert errors or shape(tree) == shape(plain.tree)


@pytest.mark.parametrize(
    ("rules", "text"),
    [
        ("%left a\nS = ( A | b | a ) | ( a a | a a a ) a a ;\nA = ( b? a? ) ;", "b b"),
        ("%greedy b\nS = ( ( b c | a? c a+ )+ )* | { S | c b } b a | a ;", "b b c b"),
        ("S = b d a | B | d b S ;\nB = c b | B d S ;", "? b b c ? c b"),
        ("S = A | d S A | c $ ;\nA = b a b | d ;", "d c d"),
    ],
    ids=["a set made again", "the same in a loop", "two repairs in one place", "more after the end of input"],
)
def test_the_general_parser_keeps_every_token_through_its_repairs(rules, text):
    assert leaves(recovered(Document(f"%notation ebnf\n{rules}\n"), text, "general").tree) == text.split()
