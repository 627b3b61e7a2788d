from grammar_ls.grammar.declarations import OrderedAlternatives, Use
from grammar_ls.notations.antlr import antlr4
from tests.support.reading import declared, extras, problems, rules
from tests.support.tools import ANTLR4

GRAMMAR = antlr4.read(ANTLR4, None, None)[0]


def test_parser_rules():
    assert problems(GRAMMAR) == []
    assert rules(GRAMMAR) == {"start": ["e $"], "e": ['e "^" e', 'ID ("," ID)*']}


def test_labels_and_options_are_extras():
    assert extras(GRAMMAR.rules["e"][0]) == [("option", "<assoc=right>"), ("label", "# Power"), ("label", "# Names")]


def test_a_lazy_loop_says_when_to_leave():
    assert GRAMMAR.rules["e"][0].alternatives[1].items[1].resolved


def test_tokens_of_all_modes():
    assert (list(GRAMMAR.tokens), declared(GRAMMAR, Use)) == (["A", "B", "ID", "WS"], ["A"])


def test_an_open_character_set_costs_only_its_rule():
    grammar = antlr4.read("grammar T;\nA : [a-z ;\nB : [b] ;\nc : A B ;", None, None)[0]
    assert (len(problems(grammar)), list(grammar.tokens), rules(grammar)) == (1, ["A", "B"], {"c": ["A B"]})


def test_the_order_of_alternatives_is_the_precedence():
    ordered = [block.name.key for block, _ in GRAMMAR.declared(OrderedAlternatives)]
    assert (ordered, [own.associativity for own in GRAMMAR.rules["e"][0].alternatives]) == (["e"], ["right", "left"])
