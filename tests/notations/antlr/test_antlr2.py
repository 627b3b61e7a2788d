from grammar_ls.grammar.declarations import GrammarName, Use
from grammar_ls.notations.antlr import antlr2
from tests.support.reading import declared, extras, problems, rules
from tests.support.tools import ANTLR2


def read(text):
    return antlr2.read(text, None, None)[0]


def parser(text):
    return read("class P extends Parser;\n" + text)


def test_the_classes_of_a_file_keep_their_own_rules():
    grammar = read(ANTLR2)
    assert problems(grammar) == []
    assert rules(grammar) == {
        "list": ["LP (item)* RP"],
        "item": ["ID list", '"nil"', "list (ID)?"],
        "W.item": ["(ID <DOWN> W.item <UP>)", "NIL"],
    }
    assert declared(grammar, GrammarName) == ["P", "Calc", "L", "W"]


def test_lexer_rules_are_tokens_and_only_the_token_section_makes_aliases():
    grammar = read(ANTLR2)
    assert list(grammar.tokens) == ["NIL", '"if"', "LP", "LETTER", "ID"]
    assert grammar.aliases == {'"nil"': "NIL"}
    assert declared(grammar, Use) == ["ID", "LP", "LETTER"]


def test_everything_else_is_an_extra():
    grammar = read(ANTLR2)
    assert extras(grammar.rules["list"][0]) == [
        ("argument", "returns [int n]"),
        ("action", "{ n = 0; }"),
        ("tree operator", "!"),
        ("label", "i:"),
        ("action", "{ n++; }"),
        ("tree operator", "!"),
        ("exception handler", "exception catch [RecognitionException e] { report(e); }"),
    ]
    assert extras(grammar.rules["item"][0]) == [
        ("syntactic predicate", "(ID LP)=>"),
        ("tree operator", "^"),
        ("label", "n="),
        ("option", "options { greedy = true; } :"),
    ]


def test_keywords_may_name_rules():
    assert list(parser("header { int n; } : A ;\noptions : B ;\ntokens : C ;").rules) == ["header", "options", "tokens"]


def test_a_label_may_begin_a_line():
    grammar = parser("a :\nx : A\ny:B\n  z : C ;")
    assert (problems(grammar), rules(grammar)) == ([], {"a": ["A B C"]})


def test_a_rule_at_the_margin_is_no_label():
    grammar = parser("a : A b\nb : B ;")
    assert problems(grammar) == [("expected `;` to end this rule", "b")]
    assert rules(grammar)["b"] == ["B"]


def test_a_rule_that_is_just_begun_does_not_take_the_next_for_a_label():
    grammar = parser("list :\r\n\r\nitem\r\n  : A ;")
    assert problems(grammar) == [("expected `;` to end this rule", ":")]
    assert rules(grammar)["item"] == ["A"]


def test_a_class_that_extends_the_one_above_sees_its_rules():
    assert rules(parser("a : A ;\nclass Q extends P;\nb : a ;")) == {"a": ["A"], "b": ["a"]}
