import pytest
from hypothesis import given
from hypothesis import strategies as st

from grammar_ls import compare
from grammar_ls.document import Document
from grammar_ls.formatter import format_edits
from grammar_ls.rewrites.convert import convert
from grammar_ls.rewrites.refusal import Refused
from tests.support.grammars import bnf_texts, ebnf_texts
from tests.support.language import sentences
from tests.support.profiles import tries
from tests.support.tools import ANTLR2, ANTLR3, ANTLR4, LARK, LLGEN, YACC, YAPPS

CALCULATOR = """grammar T;
// the whole input
top : e EOF ;
e : e '!' # a | <assoc=right> e '^' e # b | '-' e # c | e ('*' | '/') e { act(); } # d // product
  | e (PLUS | '-') e # f | ID # g ;
PLUS : '+' ;
/** a name */
ID : LETTER+ ;
fragment LETTER : [a-z] ;
WS : ' ' -> skip ;
"""


def rules(text, to):
    lines = convert(Document(text), to).text.splitlines()
    return [" ".join(line.split()) for line in lines[2:] if line]


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ('call = name "(" arg? ")" ;', ['call -> name "(" arg_opt ")"', "arg_opt -> arg | ε"]),
        ('a = x+ "." x* ;', ['a -> x x_list "." x_list', "x_list -> x x_list | ε"]),
        ('S = n { ( "+" | "-" ) n } ;', ["S -> n S'", "S' -> S'' n S' | ε", 'S\'\' -> "+" | "-"']),
        ('d = "0".."2" | [+-] ;', ['d -> "0" | "1" | "2" | [+#x2D]']),
        ("S->aS|e", ["S -> a S | ε"]),
        ('whole number = e, "+" | e ;', ["%token e", 'whole_number -> e "+" | e']),
    ],
)
def test_to_bnf(text, wanted):
    assert rules(text, "bnf") == wanted


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("E -> T E'\nE' -> + T E' | ε\nT -> n", ['E = T { "+" T } ;', "T = n ;"]),
        ("sum -> sum + n | sum - n | n", ['sum = n { "+" n | "-" n } ;']),
        ("list -> x , list | x", ['list = x { "," x } ;']),
        ("list -> list x | x", ["list = x+ ;"]),
        ("S -> if S Else | x\nElse -> else S | ε", ["S = if S [ else S ] | x ;"]),
        ("%left +\nE -> E + E | n", ['%left "+"', 'E = E "+" E | n ;']),
    ],
)
def test_to_ebnf(text, wanted):
    assert rules(text, "ebnf") == wanted


@pytest.mark.parametrize("to", ["bnf", "ebnf"])
@pytest.mark.parametrize(
    "text", [ANTLR2, ANTLR3, ANTLR4, LARK, LLGEN, YACC, YAPPS, CALCULATOR], ids=lambda text: text[:12]
)
def test_every_notation_is_read_back_without_a_doubt(text, to):
    result = Document(convert(Document(text), to).text)
    assert (result.grammar.notation.name, result.grammar.remarks, result.grammar.broken) == (to, (), False)


@pytest.mark.parametrize("to", ["bnf", "ebnf"])
def test_decisions_tokens_and_comments_come_along(to):
    text, dropped = convert(Document(CALCULATOR), to)
    for part in ('%left "-" "+"\n%left "*" "/"\n%right PREFIX\n%right "^"\n%left "!"', '"-" e %prec PREFIX'):
        assert part in text
    for part in ("# the whole input\ntop", "  # product\n", "# a name\n%token ID /[a-z]+/\n%skip /\\x20/"):
        assert part in text
    assert set(dropped) == {"1 action", "6 labels"}
    assert Document(text).parse("- ab + c ^ d !").tree is not None


def test_a_rule_that_precedence_settles_stays_recursive():
    assert rules("%left -\nE -> E - n | n", "ebnf") == ['%left "-"', 'E = E "-" n | n ;']


def test_a_prec_that_is_kept_is_not_called_dropped():
    assert convert(Document("%left '-'\n%right NEG\n%%\ne : e '-' e | '-' e %prec NEG | 'n' ;"), "bnf").dropped == ()


def test_rules_that_spell_tokens_still_do():
    source = '%lexical name\n%start s\n%accept ab + c\n%reject a b\nname = "a".."z"+ ;\ns = name { "+" name } ;'
    result = Document(convert(Document(source), "bnf").text)
    assert (result.grammar.start, result.grammar.lexical, result.findings) == (("s",), ("name",), [])
    assert "%reject a b" in result.text


def test_backtracking_and_ignore_comments_follow_a_group_into_its_rule():
    assert "%backtrack s_choice" in rules('%backtrack s\ns = "x" ( a b | a c ) ";" ;', "bnf")
    ignored = '# grammar-ls: ignore[first-first-conflict]\ns = "x" ( a b | a c ) ";" ;'
    assert "first-first-conflict" not in [f.code for f in Document(convert(Document(ignored), "bnf").text).findings]


def test_an_end_of_input_inside_a_rule_gets_a_name():
    assert "end_of_input -> EOF" in rules("grammar T;\nline : 'x' (';' | EOF) ;\n", "bnf")


def test_a_token_that_no_pattern_can_spell_is_named():
    _, dropped = convert(Document("grammar T;\ns : C ;\nC : '(' (C | [a-z])* ')' ;\n"), "ebnf")
    assert dropped == ("the pattern of `C`: `C` is recursive",)


def test_the_result_is_formatted():
    assert format_edits(Document(convert(Document('long_name = a { "," a } ;\n\na = "x" | b? ;'), "bnf").text)) == []


@pytest.mark.parametrize(
    ("text", "why"), [('a = ( "+" ;', "syntax errors"), ("", "no rules"), ("G90\nG1 X0\n", "G-code")]
)
def test_what_was_not_read_is_not_converted(text, why):
    with pytest.raises(Refused, match=why):
        convert(Document(text), "bnf")


def test_a_terminal_whose_name_is_not_legal_becomes_the_literal_that_spells_it():
    assert rules("%token a.b\n%%\nx.y : a.b ;\n", "bnf") == ['x_y -> "a.b"']


@pytest.mark.parametrize("to", ["bnf", "ebnf"])
@pytest.mark.parametrize("text", [ANTLR3, LARK, LLGEN, YACC, YAPPS, CALCULATOR], ids=lambda text: text[:12])
def test_the_language_is_the_same(text, to):
    assert not compare(text, convert(Document(text), to).text).differ


@pytest.mark.parametrize(("texts", "to"), [(ebnf_texts(), "bnf"), (ebnf_texts(), "ebnf"), (bnf_texts(), "ebnf")])
@tries(25)
@given(data=st.data())
def test_random_grammars_keep_their_sentences(texts, to, data):
    old = Document(data.draw(texts))
    new = Document(convert(old, to).text)
    [start] = old.grammar.start
    assert sentences(new.grammar, 3)[start] == sentences(old.grammar, 3)[start]
    assert to == "ebnf" or new.analysis.ll1 or not old.analysis.ll1
