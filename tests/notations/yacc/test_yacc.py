import pytest

from grammar_ls.grammar.declarations import Option, Use
from grammar_ls.notations.yacc import reader as yacc
from tests.support.reading import declared, extras, problems, rules
from tests.support.tools import YACC


def read(text):
    return yacc.read(text, None, None)[0]


def test_a_bison_file():
    grammar = read(YACC)
    assert problems(grammar) == []
    assert rules(grammar) == {
        "input": ["", "input line"],
        "line": ['exp "\n"', 'error "\n"'],
        "exp": ['exp "+" exp', '"-" exp', '"number"'],
    }
    assert list(grammar.tokens) == ["NUM", "ID", "NEG", "error"]
    assert grammar.aliases == {'"number"': "NUM"}
    assert {"exp", "NEG"} <= set(declared(grammar, Use))
    assert grammar.precedence == {'"+"': (1, "left"), '"-"': (1, "left"), "NEG": (2, "none")}
    assert [own.prec and own.prec.key for own in grammar.rules["exp"][0].alternatives] == [None, "NEG", None]
    assert extras(grammar.rules["exp"][0]) == [
        ("label", "[sum]"),
        ("label", "[left]"),
        ("action", "{ $sum = $left + $3; }"),
        ("precedence", "%prec NEG"),
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("%%\nE -> T E' ;\nE' -> + T E'\n | ε ;", {"E": ["T E'"], "E'": ['"+" T E\'', ""]}),
        ("%lex\n%%\n\\d+ return 'N'\n/lex\n%left *\n%%\ne : e * e | ( e ) ;", {"e": ['e "*" e', '"(" e ")"']}),
        ("%%\ne : e '+' e -> $1 + $3\n  | n %{ $$ = 1 %} ;", {"e": ['e "+" e', "n"]}),
        ("%ebnf\n%%\nl : x (',' x)* y? ;", {"l": ['x ("," x)* (y)?']}),
        ("%%\ne[r] : e [a] x [b] | [ x ] ;", {"e": ["e x", '"[" x "]"']}),
        ("%define api.value.type\n union\n%lex-param {a}\n%%\ns : x ;\n%%\n#include <a/lex.h>", {"s": ["x"]}),
        ("%%\nl : x* y ;", {"l": ["(x)* y"]}),
        ("%%\na : x ; | y ;; b : a.b c-d", {"a": ["x", "y"], "b": ["a.b c-d"]}),
        ("%%\nq : ''' | '\\' | '\\'' | a'b' ;", {"q": ['"\'"', '"\\"', '"\'"', 'a "b"']}),
        ("%nterm <map<int, list<T>>> a\n%%\na : <int>{ $$ = 1; } x %dprec 1 %merge <f> ;", {"a": ["x"]}),
    ],
)
def test_dialects(text, expected):
    grammar = read(text)
    assert (rules(grammar), problems(grammar)) == (expected, [])


def test_the_first_rule_starts_and_gives_the_arrow():
    grammar = read("%%\nb -> a ;\na -> b ;\n")
    assert (grammar.start, grammar.arrow) == (("b",), "->")


@pytest.mark.parametrize(
    ("head", "options"),
    [
        ("%% /* LL(1) */", ["parser=ll1"]),
        ("%parser-type ll\n%%", ["parser=ll1"]),
        ("%% /* not LL(1) */", []),
        ("%parser-type lalr\n%%", []),
    ],
)
def test_a_file_can_say_ll1(head, options):
    assert declared(read(f"{head}\na : x ;"), Option) == options


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("%%\na : x { y ;\nb : z ;", ("expected `}` to close this `{`", "{")),
        ("%%\na : 'x ;\nb : z ;", ("expected `'` to close this string on its line", "'")),
        ("%token x\na : x ;\nb : z ;", ("expected a line `%%` above the first rule", "a")),
        ("%%\na : ( x y )* ;\nb : z ;", ("expected `%ebnf` among the declarations, to make `( )` a group", ")*")),
        ("%{\n%%\na : x ;\nb : z ;", ("expected `%}` to close this `%{`", "%{")),
    ],
)
def test_half_typed_text_costs_one_piece(text, problem):
    grammar = read(text)
    assert (problems(grammar), list(grammar.rules), rules(grammar)["b"]) == ([problem], ["a", "b"], ["z"])
