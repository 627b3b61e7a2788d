import pytest

from grammar_ls.analysis.decisions.decisions import decisions_of
from grammar_ls.document import Document
from grammar_ls.rewrites.settle import settle
from grammar_ls.text.edits import apply_edits

DRAFT = """program -> stmts
stmts -> stmts stmt | stmt
stmt -> id = expr ; | expr ; | if ( expr ) stmt | if ( expr ) stmt else stmt | { stmts }
expr -> expr + expr | expr * expr | expr < expr | - expr | ( expr ) | id | id ( args ) | num
args -> args , expr | expr
"""


def settled(text):
    fixed = settle(Document(text))
    assert apply_edits(text, fixed.edits) == fixed.document.text
    assert decisions_of(Document(fixed.document.text).analysis).decided
    assert not settle(fixed.document).steps
    return fixed


def test_a_first_draft():
    fixed = settled(DRAFT)
    assert fixed.document.text.startswith("%left <\n%left +\n%left *\n%right -\n%greedy else\n%backtrack stmt\n")
    assert "expr -> expr + expr | expr * expr | expr < expr | - expr |" in fixed.document.text
    assert not fixed.notes
    assert not fixed.document.parse("if ( id ) if ( id ) id = - id ( num , id ) ; else { id ( id ) ; }").failure


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("E -> E - E | - E | n\n", "%left -\n%right UNARY\nE -> E - E | - E %prec UNARY | n\n"),
        ("E -> E + T | T\nT -> T * n | n\n", "%left +\n%left *\nE -> E + T | T\nT -> T * n | n\n"),
        ("L -> L , n | n\n", "L -> n L'\nL' -> , n L' | ε\n"),
        ("E -> E E | E + E | n\n", "%left +\n%left APPLY\nE -> E E %prec APPLY | E + E | n\n"),
        ("E -> E + E | let x in E | n\n", "%right in\n%left +\nE -> E + E | let x in E | n\n"),
        (
            "%left +\nE -> E + E | E * E | E - E | E < E | n\n",
            "%left <\n%left + -\n%left *\nE -> E + E | E * E | E - E | E < E | n\n",
        ),
        (
            "S -> A | B\nA -> a A b | c\nB -> a B b b | d\n",
            "%backtrack S\nS -> A | B\nA -> a A b | c\nB -> a B b b | d\n",
        ),
        ("# Toy\n\n```\nE -> E + E | n\n```\n", "# Toy\n\n```\n%left +\nE -> E + E | n\n```\n"),
        ("S -> x := E\nE -> E = E | E or E | n\n", "%left or\n%left =\nS -> x := E\nE -> E = E | E or E | n\n"),
        ("# Sums\n\nE -> E + E | n\n", "# Sums\n\n%left +\nE -> E + E | n\n"),
    ],
)
def test_the_least_change(before, after):
    assert settled(before).document.text == after


def test_backtracking_is_taken_where_greedy_would_lose_sentences():
    text = (
        's = [ p "=" ] e ;\ne = t { "+" t } ;\nt = f { "*" f } ;\nf = p | "(" e ")" | "n" ;\np = "v" { "[" e "]" } ;\n'
    )
    assert settled(text).document.text == "%backtrack s\n" + text


def test_a_larger_rewrite_is_made_where_every_decision_loses_sentences():
    fixed = settled(
        'set = ( call "." )? "id" "=" set | sum ;\nsum = prod ( "+" prod )* ;\nprod = call ( "*" call )* ;\n'
        'call = atom ( "(" set ")" | "." "id" )* ;\natom = "id" | "n" | "(" set ")" ;\n'
    )
    assert not fixed.notes
    assert not fixed.document.parse("id . id ( n ) . id = id . id").failure


@pytest.mark.parametrize("notation", ["bnf", "ebnf"])
def test_a_construct_that_has_to_end_in_one_of_its_own_suffixes(notation):
    fixed = settled(
        f'%notation {notation}\nstat -> var "=" pre | call\nvar -> id | pre "[" pre "]" | pre "." id\n'
        'pre -> var | call | "(" pre ")"\ncall -> pre "(" ")" | pre ":" id "(" ")"\n'
    )
    assert not fixed.notes
    assert not fixed.document.parse("id ( ) . id = id").failure
    assert not fixed.document.parse("id . id ( ) ( )").failure
    assert fixed.document.parse("id ( ) = id").failure


def test_a_suffix_that_another_rule_needs():
    text = 'e ::= lv "=" e | post ;\npost ::= post "(" ")" | post "." id | id ;\nlv ::= id | post "." id ;\n'
    assert not settled(text).document.parse("id . id ( ) . id = id . id").failure


def test_it_says_when_sentences_are_lost_all_the_same():
    assert settled("S -> a S a | b S b | ε\n").notes[0].startswith("no decision keeps every sentence")


def test_rules_that_spell_tokens_are_marked():
    text = (
        "list = { name | number } ;\nname = letter { letter | digit } ;\nnumber = digit { digit } ;\n"
        'letter = "a".."z" ;\ndigit = "0".."9" ;\n'
    )
    assert settled(text).document.text == "%lexical name number\n" + text


def test_token_rules_that_cause_no_conflict():
    text = 's = name "=" str ;\nname = letter { letter } ;\nstr = "\'" { letter | " " } "\'" ;\nletter = "a".."z" ;\n'
    assert not settled(text).document.parse("ab = 'c d'").failure
    assert settle(Document(text.replace(' | " "', ""))).notes[0].endswith("add `%lexical name str`")


def test_settling_one_rule_leaves_the_others():
    text = settle(Document(DRAFT), rule="expr").document.text
    assert "%left +" in text
    assert "stmts -> stmts stmt" in text


def test_another_tools_file_is_left_with_the_way_on():
    fixed = settle(Document("%token IF ELSE X\n%right IF ELSE\n%%\ns: IF s | IF s ELSE s | X ;\n"))
    assert not fixed.steps
    assert "`grammar-ls convert FILE --to ebnf" in fixed.notes[0]
