import pytest

from grammar_ls.document import Document
from grammar_ls.grammar.declarations import Backtrack, Greedy, Skip
from tests.support.reading import marks, rules_of


def test_each_precedence_line_is_a_level():
    grammar = Document("%nonassoc < |  # loose\n%left '+', \"-\"\n%right , ( NEG\nE -> n").grammar
    levels = {key.strip('"'): tuple(level) for key, level in grammar.precedence.items()}
    assert levels == {
        **dict.fromkeys("<|", (1, "nonassoc")),
        **dict.fromkeys("+-", (2, "left")),
        **dict.fromkeys([",", "(", "NEG"], (3, "right")),
    }


@pytest.mark.parametrize(
    ("text", "notation", "rules", "name"),
    [
        ("E -> - E %prec NEG | n", "bnf", "E: -·E | n", "NEG"),
        ("E -> - E\n%prec * | n", "bnf", "E: -·E | n", '"*"'),
        ("E -> aE %prec NEG | n", "compact", "E: a·E | n", "NEG"),
        ('e = "-" e %prec * | "n" ;', "ebnf", 'e: "-"·e | "n"', '"*"'),
    ],
)
def test_prec_is_no_part_of_the_alternative(text, notation, rules, name):
    grammar = Document(text).grammar
    assert (grammar.notation.name, rules_of(text), grammar.remarks) == (notation, rules, ())
    assert grammar.definitions[0].alternatives[0].prec.key == name


def test_a_percent_sign_is_still_a_terminal():
    assert rules_of("E -> E % n | E %left | %precise") == "E: E·%·n | E·%·left | %·precise"


def test_the_other_directives():
    grammar = Document("%greedy else ;\n%backtrack S T\n%skip /#[^\\n]*/ / +/  # two\nS -> T\nT -> x").grammar
    assert [entry.symbol.key for _, entry in grammar.declared(Greedy, Backtrack)] == ["else", '";"', "S", "T"]
    assert [entry.pattern for _, entry in grammar.declared(Skip)] == ["#[^\\n]*", " +"]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("%left\nS -> a", "expected an operator after `%left`"),
        ("%greedy\nS -> a", "expected a token"),
        ("%backtrack +\nS -> a", "expected a rule's name"),
        ("%skip\nS -> a", "expected a `/pattern/`"),
        ("%skip ///.*/\nS -> a", "is written `\\/`"),
        ("%lexical s\ns -> a b", "it is the start rule"),
        ("%lefft +\nS -> a", "is not a directive"),
        ("S -> a %prec", "one name or operator after `%prec`"),
        ("S -> a %prec X b", "as the end of the alternative"),
        ("%lexical n\nS -> n\nn -> ( n ) | x", "it nests inside itself, so it is not regular"),
        ("%lexical n\nS -> n\nn -> x p\np -> ( p ) | x", "`p` nests inside itself"),
        ("%lexical n\nS -> n\nn -> x n | ε", "it can be empty"),
    ],
)
def test_the_message_names_the_cause(text, said):
    [finding] = [finding for finding in Document(text).findings if finding.code == "syntax-error"]
    assert said in finding.message


def test_names_that_a_token_needs_are_checked():
    text = '%lexical name nmae\ns = name "+" ;\nname = letter { "_" } ;'
    assert marks(text, "undefined-symbol") == [("undefined-symbol", "nmae"), ("undefined-symbol", "letter")]


@pytest.mark.parametrize(("sample", "accepted"), [("let ab1 # note", True), ("let a b", False), ("let let", False)])
def test_the_scanner_runs_the_directives(sample, accepted):
    text = (
        '%lexical name\n%skip /#.*/\ns = "let" name ;\nname = letter | name ( letter | [0-9] ) ;\nletter = "a".."z" ;'
    )
    assert (Document(text).parse(sample).tree is not None) == accepted


def test_a_token_cannot_be_spelled_by_a_description():
    text = '%lexical name\ns = name "+" ;\nname = letter { letter } ;\nletter = ? any letter ? ;'
    assert marks(text) == [("undefined-symbol", "? any letter ?")]
