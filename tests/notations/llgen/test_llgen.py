import pytest

from grammar_ls.grammar.declarations import Use
from grammar_ls.notations.llgen import reader as llgen
from tests.support.reading import declared, extras, problems, rules
from tests.support.tools import LLGEN


def read(text):
    return llgen.read(text, None, None)[0]


def test_an_llgen_file():
    grammar = read(LLGEN)
    assert problems(grammar) == []
    assert rules(grammar) == {
        "unit": ["list ID"],
        "list": ["(ID | NUM) (item)*"],
        "item": ['ID "("', "ID"],
        "sign": ['("+")? ("\n")+'],
    }
    assert (list(grammar.tokens), grammar.start, declared(grammar, Use)) == (["ID", "NUM"], ("unit",), ["item"])
    assert extras(grammar.rules["list"][0]) == [
        ("parameter", "(int *n;)"),
        ("conflict resolver", "%while (more())"),
        ("error-recovery keyword", "%persistent"),
        ("action", "{ ++*n; }"),
    ]


@pytest.mark.parametrize(
    ("keyword", "resolved"), [("%if (x)", True), ("%prefer", True), ("%AVOID", True), ("%default", False)]
)
def test_resolvers_mark_their_alternative(keyword, resolved):
    (rule,) = read(f"a : {keyword} X | X Y ;").definitions
    assert [alternative.resolved for alternative in rule.alternatives] == [resolved, False]


@pytest.mark.parametrize(
    ("term", "shown", "resolved"),
    [
        ("[ %while (x) A ]*", "(A)*", True),
        ("[ %persistent A ]*", "(A)*", False),
        ("[ A ]*1", "(A)?", False),
        ("[ A ]*2", "(A)*", False),
        ("A+3", "(A)+", False),
        ("[ A ]3", "(A)+", True),
    ],
)
def test_repeats(term, shown, resolved):
    grammar = read(f"# 1 'a.g'\na : {term} ;")
    assert (rules(grammar)["a"], grammar.definitions[0].alternatives[0].items[0].resolved) == ([shown], resolved)


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("a : X\n", ("expected `;` to end this rule", "X")),
        ("a : [ X ;\n", ("expected `]` to close this `[`", "[")),
        ("a : %if X ;\n", ("expected a condition in `( )`, found `X`", "X")),
        ("%token X\na : X ;\n", ("expected `;` to end this declaration", "X")),
    ],
)
def test_half_typed_text_costs_one_piece(text, problem):
    grammar = read(f"{text}b(int n;) {{ int m; }} : Z ;\n")
    assert (problems(grammar), list(grammar.rules), rules(grammar)["b"]) == ([problem], ["a", "b"], ["Z"])


def test_an_illegal_alternative_begins_with_a_token_of_its_own():
    assert rules(read("a : %erroneous ID | %illegal ID ;")) == {"a": ["ID", "%illegal ID"]}
