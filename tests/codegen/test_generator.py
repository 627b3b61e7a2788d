"""The generated parsers. tests/parsers/test_agreement.py compares them with the others on random grammars."""

import gc
import importlib.util
import os
import subprocess
import sys
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grammar_ls.codegen.module import STYLES, Unfit, generate
from grammar_ls.document import Document
from tests.support.generated import load, shape, source_of
from tests.support.project import example

EXPRESSIONS = example("expressions")
JSON = r"""
%token string /"([^"\\]|\\.)*"/
%token number /-?[0-9]+(\.[0-9]+)?/
value = object | array | string | number | "true" | "false" | "null" ;
object = "{" [ member ( "," member )* ] "}" ;
member = string ":" value ;
array = "[" [ value { "," value } ] "]" ;
"""
AWKWARD = r'''
%notation ebnf
%token q /['"]\\/
class = def E' E_prime <an item> an_item an-item parse type Tree ﬁ fi Ж "$" q ;
def = '"""' | "\\" ;
E' = "'" END ;
E_prime = "{0}" "$parser" ;
<an item> = "id" ;
an_item = "def" | "# noqa" ;
an-item = "\n" ;
parse = "</script>" ;
type = "ignore" '"' ;
Tree = "class"+ ;
ﬁ = "\u202e" ;
fi = "\u0000" ;
Ж = "ж" ;
'''
AWKWARD_INPUT = '""" \' END {0} $parser id # noqa \n </script> ignore " class class \u202e \0 ж $ "\\'
WIDE = "s = " + " | ".join(f'"keyword{n}" t' for n in range(40)) + ' ;\nt = { s ";" } "." ;\n'
DECIDED = {
    "operators": "%nonassoc <\n%left + .\n%right !\nE -> B | U | E < E | E . n | n\nB -> E + E\nU -> ! E\n",
    "tried": """%left "." "+"
%backtrack e s
s = { e "=" e ";" } [ e "!" ] e | e "?" ;
e = e "." "id" | e "." "id" "(" ")" | e "+" e | "id" | "id" "[" e "]" ;
""",
}

styles = pytest.mark.parametrize("style", STYLES)


def parser(text, style):
    return load(source_of(Document(text), style))


@styles
def test_a_tree_and_an_error(style):
    module = parser(JSON, style)
    tree = module.parse('{"a":\n [1]}')
    array = ("value", ("array", "[", ("value", "1"), "]"))
    assert shape(tree) == ("value", ("object", "{", ("member", '"a"', ":", array), "}"))
    assert tree.children[0].children[-1] == module.Token("}", "}", 2, 5)
    for text, message in [
        ("[1\n  2]", "2:3: expected ',' or ']', but found '2'"),
        ("[1", "1:3: expected ',' or ']', but found the end of input"),
        ("1 @", "1:3: expected the end of input, but found '@'"),
        ("{string: 1}", "1:2: expected 'string' or '}', but found 's'"),
    ]:
        with pytest.raises(module.ParseError) as caught:
            module.parse(text)
        assert str(caught.value) == message


def test_loops_stay_loops():
    assert """
        if self.sees("string"):
            node.add(self.parse_member())
            while self.sees(","):
                node.add(self.match(","))
                node.add(self.parse_member())
""" in source_of(Document(JSON))


@styles
def test_long_and_deep_input(style):
    module, limit = parser(EXPRESSIONS, style), sys.getrecursionlimit()
    for text in ("1+" * 5_000 + "1", "(" * 5_000 + "1" + ")" * 5_000):
        assert module.parse(text).rule == "E"
    with pytest.raises(module.ParseError):
        module.parse("(" * 5_000)
    assert sys.getrecursionlimit() == limit


@styles
def test_any_name_or_terminal_is_safe(style):
    document = Document(AWKWARD)
    assert shape(parser(AWKWARD, style).parse(AWKWARD_INPUT)) == shape(document.parse(AWKWARD_INPUT).tree)
    source = generate(document.analysis, '"""\\\ncoding: utf-7\x1b.g', style).source
    assert load(source).parse(AWKWARD_INPUT).rule == "class"
    assert all(line.isprintable() for line in source.split("\n"))


@given(st.text("\"'\\\n\r\0 #${}%aε\u2028\x7f", min_size=1, max_size=5), st.sampled_from(list(STYLES)))
def test_any_literal_is_safe(text, style):
    literal = "".join(f"\\u{ord(char):04x}" for char in text)
    assert shape(parser(f'%notation ebnf\ns = "{literal}" ;\n', style).parse(text)) == ("s", text)


@styles
def test_very_deep_and_very_wide_rules_still_compile(style):
    deep = "s = " + "".join(f"( t{n} " for n in range(90)) + ")+ )* " * 45 + ";\n%notation ebnf\n"
    assert len(parser(deep, style).parse(" ".join(f"t{n}" for n in range(90))).children) == 90
    wide = "S -> " + " | ".join(f"t{n} x" for n in range(3_000)) + " | ε\n"
    assert shape(parser(wide, style).parse("t2999 x")) == ("S", "t2999", "x")


@styles
@pytest.mark.parametrize(
    ("grammar", "text", "tree"),
    [
        (
            "S -> i S E | x\nE -> e S | ε  # grammar-ls: ignore[first-follow-conflict]\n",
            "i i x e x",
            ("S", "i", ("S", "i", ("S", "x"), ("E", "e", ("S", "x"))), ("E",)),
        ),
        ("S -> A | B  # grammar-ls: ignore[first-first-conflict]\nA -> x\nB -> x\n", "x", ("S", ("A", "x"))),
        (
            "s = t t ;\nt = x* ;  # grammar-ls: ignore[first-follow-conflict]\n",
            "x x",
            ("s", ("t", "x", "x"), ("t",)),
        ),
    ],
)
def test_in_an_ignored_conflict_the_earlier_alternative_wins_and_a_loop_goes_on(style, grammar, text, tree):
    assert shape(parser(grammar, style).parse(text)) == tree


@pytest.mark.parametrize(
    ("grammar", "reason"),
    [
        ("S -> a b | a c\n", "has 1 conflict"),
        ("S -> a b | a c  # grammar-ls: ignore[first-follow-conflict]\n", "has 1 conflict"),
        ("S -> S a | b  # grammar-ls: ignore[left-recursion]\n", "has 1 left-recursive rule"),
        ('s = "a" ( ;\nt = "+" ;\n', "could not be read"),
        ("%token I E\n%%\ns : I s | I s E s | 'x' ;\n", "convert FILE --to ebnf"),
        ("grammar G;\ns : EOF s | 'a' ;\n", "for ever"),
    ],
)
def test_refusals(grammar, reason):
    with pytest.raises(Unfit, match=reason):
        source_of(Document(grammar))


@styles
def test_a_yapps_file_with_its_own_end_token(style):
    text = 'parser P:\n token END: "$"\n token N: "[0-9]+"\n rule goal: sum END\n rule sum: N ("[+]" N)*\n'
    document, tree = Document(text), ("goal", ("sum", "1", "+", "2"), "")
    assert shape(parser(text, style).parse("1+2")) == shape(document.parse("1+2").tree) == tree
    assert document.parse("1", start="sum").accepted


@pytest.fixture
def program(tmp_path):
    path = tmp_path / "generated.py"
    path.write_text(source_of(Document('%notation ebnf\ns = { "→" | "é" } ;\n')), encoding="utf-8")
    return [sys.executable, path]


@pytest.mark.parametrize(
    ("given", "status", "shown"),
    [
        ("\ufeff→ é\r\n".encode(), 0, "s\n  →\n  é\n"),
        ("é".encode("cp1252"), 0, "s\n  é\n"),
        (b"x", 1, "1:1: expected 'é' or '→' or the end of input, but found 'x'\n"),
    ],
)
def test_streams_in_a_windows_code_page(program, given, status, shown):
    done = subprocess.run(program, input=given, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert (done.returncode, (done.stdout + done.stderr).decode()) == (status, shown)


def test_a_closed_pipe_is_no_error(program):
    with subprocess.Popen(program, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.communicate("é".encode())[1] == b""
    assert process.returncode == 0


def test_warnings():
    def warnings(text):
        return " ".join(generate(Document(text).analysis, "g", "descent").warnings)

    assert not warnings(JSON)
    assert "the pattern of `x` may match" in warnings("%token x /(a+)+b/\nS -> x\n")
    assert "knows `ID` by name only" in warnings("%token ID\n%%\ns : ID '+' ;\n")


@pytest.mark.skipif(not all(map(importlib.util.find_spec, ("mypy", "ruff"))), reason="needs the linters")
def test_the_source_passes_the_linters(tmp_path):
    for name, text in {"sums": EXPRESSIONS, "data": JSON, "awkward": AWKWARD, "wide": WIDE, "no": "S -> ε\n"}.items():
        for style in STYLES:
            (tmp_path / f"{name}_{style}.py").write_text(source_of(Document(text), style), encoding="utf-8")
    for name, style, recover in product(DECIDED, STYLES, (False, True)):
        if (name, style) != ("tried", "table"):
            source = source_of(Document(DECIDED[name]), style, recover=recover)
            (tmp_path / f"{name}_{style}_{recover}.py").write_text(source, encoding="utf-8")
    for command in (
        "ruff check --isolated --extend-select B,C4,E,F,I,PIE,RET,SIM,UP,W .",
        "ruff format --isolated --diff .",
        "mypy --strict .",
    ):
        done = subprocess.run([sys.executable, "-m", *command.split()], cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr


@styles
def test_a_space_that_only_an_unused_rule_names_is_skipped(style):
    document = Document('block = "do" { "x" } "end" ;\nspace = { " " } ;\n')
    assert not document.parse("do x end").failure
    assert len(load(source_of(document, style)).parse("do x end").children) == 3


@styles
def test_the_collector_runs_again_after_an_error(style):
    parser = load(source_of(Document(EXPRESSIONS), style))
    with pytest.raises(parser.ParseError):
        parser.parse("2 +")
    assert gc.isenabled()
