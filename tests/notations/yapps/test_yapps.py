import pytest

from grammar_ls.document import Document
from grammar_ls.notations.yapps import reader as yapps
from tests.support.reading import extras, problems, rules
from tests.support.tools import YAPPS


def read(text):
    return yapps.read(text, None, None)[0]


def test_a_yapps_file():
    grammar = read(YAPPS)
    assert problems(grammar) == []
    assert rules(grammar) == {
        "goal": ["total END"],
        "total": ['atom ("," total)?'],
        "atom": ["NUM", '"(" (total)* ")"', "/[a-z]+/"],
        "sign": ['"+"', '"-"'],
    }
    assert grammar.tokens == {"NUM": "[0-9]+", "END": "$", "/[a-z]+/": "[a-z]+"}
    assert extras(grammar.rules["total"][0]) == [
        ("parameter", "<<n>>"),
        ("argument", "<<n+1>>"),
        ("action", '{{ return {"n": n}}}'),
    ]


@pytest.mark.parametrize("before", ["", "# note\n", "%%\n", "# note\n%%\n", "x = 1\r\n%%\r\n", "token = 1\n%%\n"])
def test_python_before_the_grammar_is_optional(before):
    grammar = read(f"{before}parser P:\n rule a: 'x' |\n")
    assert (rules(grammar), problems(grammar)) == ({"a": ['"x"', ""]}, [])


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("parser P:\n rule a: {{ x\n", ("expected `}}` to close this `{{` on its line", "{{")),
        ("parser P:\n rule a: b<<\n", ("expected `>>` to close this `<<` on its line", "<<")),
        ("parser P:\n rule a: [ b\n", ("expected `]` to close this `[`", "[")),
        ("parser P:\n rule a: b ;\n", ("expected a symbol, `|` or the next `rule`, found `;`", ";")),
        (
            "pars\n rule a: b\n",
            ("expected `parser NAME:`, or Python code that ends with a line `%%`, found `pars`", "pars"),
        ),
    ],
)
def test_half_typed_text_costs_one_piece(text, problem):
    grammar = read(f"{text} rule b: 'z'\n")
    assert (problems(grammar), list(grammar.rules), rules(grammar)["b"]) == ([problem], ["a", "b"], ['"z"'])


def test_a_rule_with_no_name_yet_does_not_swallow_the_next():
    assert list(read('parser P:\n  rule\n  rule top: "a"\n').rules) == ["top"]


@pytest.mark.parametrize("space", ["\xa0", " \u200b"])
def test_odd_spaces(space):
    grammar = read('parser P:\n  token A: "a"\n  rule top: A\n'.replace(" ", space))
    assert (list(grammar.rules), list(grammar.tokens), list(grammar.faulty)) == (["top"], ["A"], [])


SCANNED = """parser P:
    %s
    ignore: "\\\\s+"
    ignore: "#.*"
    token NAME: "[a-z]+"
    token END: "$"
    rule goal: "let" NAME "[=:]" NAME END
"""


@pytest.mark.parametrize(
    ("option", "text", "accepted"),
    [
        ("", "let let : b # note", True),
        ("", "let a = b c", False),
        ('option: "context-insensitive-scanner"', "let letter = b", True),
        ('option: "context-insensitive-scanner"', "let let = b", False),
    ],
)
def test_only_the_tokens_that_the_parser_can_take_compete(option, text, accepted):
    assert Document(SCANNED % option).parse(text).accepted is accepted
