import pytest

from grammar_ls.document import Document
from grammar_ls.output.sets.json import analysis_json
from tests.support.project import example


def analysed(name):
    return analysis_json(Document(example(name)).analysis)


def predicts(data):
    return [" ".join(alternative["predict"]) for rule in data["rules"] for alternative in rule["alternatives"]]


def test_sets_and_predictors():
    data = analysed("sets")
    assert [(rule["nullable"], rule["first"], rule["follow"]) for rule in data["rules"]] == [
        (True, ["a", "b", "c"], ["$"]),
        (True, ["b", "c"], ["$"]),
        (True, ["c"], ["$"]),
    ]
    assert predicts(data) == ["a", "b c $", "b", "c $", "c", "$"]
    assert data["ll1"]


def test_predict_sets_of_the_expression_grammar():
    assert predicts(analysed("expressions")) == ["( id", "+", ") $", "( id", "*", ") + $", "(", "id"]


def test_predict_sets_of_the_factored_grammar():
    assert predicts(analysed("factored")) == ["( int", "+", ") $", "(", "int", "*", ") + $"]


@pytest.mark.parametrize("name", ["left-recursive", "common-prefixes", "dangling-else", "ll2"])
def test_the_examples_with_conflicts_are_not_ll1(name):
    assert not analysed(name)["ll1"]


def test_a_chain_of_rules_needs_no_recursion():
    text = "".join(f"r{n} -> r{n + 1}\n" for n in range(3000)) + "r3000 -> x | ε\n"
    rules = analysis_json(Document(text).analysis)["rules"]
    assert (rules[0]["first"], rules[0]["nullable"], rules[-1]["follow"]) == (["x"], True, ["$"])
