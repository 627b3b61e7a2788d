import pytest

from grammar_ls.grammar.declarations import Use
from grammar_ls.notations.lark import reader as lark
from tests.support.reading import declared, extras, problems, rules
from tests.support.tools import LARK


def read(text):
    return lark.read(text, None, None)[0]


def test_a_lark_file():
    grammar = read(LARK)
    assert problems(grammar) == []
    assert rules(grammar) == {
        "start": ["(sum)+"],
        "sum": ['sum "+" atom', "atom"],
        "atom": ["NUMBER", "/(?i:[a-z]+)/", '"(" (sum ("," sum)*)? ")"'],
        "_pair": ["(NAME NAME)"],
    }
    assert grammar.tokens == {"/(?i:[a-z]+)/": "(?i:[a-z]+)", "PLUS": "", "NAME": r"\w+", "WORD": "", "NUMBER": ""}
    assert (grammar.start, grammar.aliases) == (("start",), {'"+"': "PLUS"})
    assert declared(grammar, Use) == ["NAME", "WORD"]
    assert extras(grammar.rules["sum"][0]) == [("tree operator", "?"), ("label", "-> add")]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a: b\n?b: C", {"a": ["b"], "b": ["C"]}),
        ("a: b \\\n  c # note\nb:\n | C", {"a": ["b c"], "b": ["", "C"]}),
        ("a: B~0..1 B ~ 1..3 B~99", {"a": ["((B)?) (B (B (B)?)?) (B)+"]}),
        ('a: "0".."9" "if"i', {"a": ["/[0-9]/ /(?i:if)/"]}),
        ("a: /x\n y/x\nb: /\\//", {"a": ["/(?x:x\n y)/"], "b": ['"/"']}),
        ("a: B\n%extend a: C", {"a": ["B", "C"]}),
    ],
)
def test_spellings(text, expected):
    grammar = read(text)
    assert (rules(grammar), problems(grammar)) == (expected, [])


def test_imports_and_declarations_are_terminals():
    text = "%import .a.b.C\n%import common.INT -> N\n%import x (P, q)\n%declare D E\n"
    assert list(read(text).tokens) == ["C", "N", "P", "q", "D", "E"]


@pytest.mark.parametrize(
    ("line", "problem"),
    [
        ("a: (x", ("expected `)` to close this `(`", "(")),
        ("a: x ~", ("expected a number, found the end of the line", "~")),
        ("a: /x", ("expected `/` to close this pattern on its line", "/")),
        ("a: 'x'", ("expected a symbol, `|` or the end of the line, found `'x'`", "'x'")),
        ("a", ("expected `:`, found the end of the line", "a")),
        ("a: list{b", ("expected `,` or `}`, found the end of the line", "b")),
    ],
)
def test_what_cannot_be_read_costs_one_rule(line, problem):
    grammar = read(f"{line}\n?b: Z\nZ: /z/\n")
    assert (problems(grammar), list(grammar.rules), rules(grammar)["b"]) == ([problem], ["a", "b"], ["Z"])
