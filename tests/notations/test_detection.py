from pathlib import Path

import pytest

from grammar_ls.notations.detection import detect
from tests.support.tools import ANTLR2, ANTLR3, ANTLR4, LARK, LLGEN, YACC, YAPPS

TOOLS = {
    "antlr2": ANTLR2,
    "antlr3": ANTLR3,
    "antlr4": ANTLR4,
    "lark": LARK,
    "llgen": LLGEN,
    "yacc": YACC,
    "yapps": YAPPS,
}
NATIVE = [
    "Homework 3\nS A\na b\n\nS -> a A\nA -> b A | ε\n",
    "%token id num\n%token word /[a-z]+/\n%start list\nlist : id list ;\nlist : num ;\n",
    "Call := id(Args);\nArgs := id | id , Args;\n",
    "grammar\n  : rule+ ;\nrule\n  : 'x' ;\n",
    "grammar = { rule } .\nrule = name '=' [ body ] '.' .\n",
    "int id(x)\nS -> int id\n",
    "G1\nM1 -> a M2\nM2 -> b\n",
    "op : / | * | << | >>\nsum : / x /\n",
    "<html> ::= <head> <body>\n",
    "parser notes:\nS -> a\n%%\n",
    "/*\ngrammar T;\n%ignore WS\n*/\n1. S → aSb\n2.   | ab\n",
    "# grammar T;\n#token list\nS -> cout << E ; | cin >> id ;\n",
    "deref = *expr | id\nexpr = 2*ID ;\n",
    "# A \\to B\nS = a S | b\n",
    "whole number = decimal digit, { decimal digit } ;\ndecimal digit = '0' ;\n",
    "4\nD->TL\nT->i|f\n4\nD\nT\nL\nP\n6\ni\nf\nc\na\n,\n;\n",
]


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("notation", TOOLS)
def test_each_tool(notation, newline):
    assert detect(TOOLS[notation].replace("\n", newline)).notation == notation


@pytest.mark.parametrize("notation", TOOLS)
def test_no_half_typed_line_flips_a_tools_file(notation):
    lines = TOOLS[notation].split("\n")
    for number, line in enumerate(lines):
        for length in range(len(line)):
            text = "\n".join([*lines[:number], line[:length], *lines[number + 1 :]])
            assert detect(text).notation == notation, text


@pytest.mark.parametrize("text", NATIVE)
def test_textbook_grammars_stay_native(text):
    assert detect(text).notation == "native"


@pytest.mark.parametrize("text", NATIVE[:5])
def test_a_new_grammar_is_never_unsupported_while_it_is_typed(text):
    assert "unsupported" not in {detect(text[:length]).notation for length in range(len(text))}


@pytest.mark.parametrize(
    ("text", "notation"),
    [
        ("%%\nE -> E + T | T ;\n", "yacc"),
        ("%token X\n%%\n", "yacc"),
        ("start: WORD\nWORD: /\\w+/\n", "lark"),
        ("{\n#include <a.h>\n}\nlist(int n;) : ID [ ',' ID ]* ;\n", "llgen"),
        ("parser P:\n", "yapps"),
        ("grammar T;\na : B -> type ;\nB : 'b' { $channel = HIDDEN; } ;\n", "antlr3"),
        ("grammar T;\na : B ;\nB : [a-z]+ ;\n", "antlr4"),
        ("grammar T;\na : B ;\nB : '[' C[true] ;\n", "antlr3"),
        ("grammar T;\n" + "a : B ;\n" * 4000 + "b : B # one | C # two ;\n" + "a : B ;\n" * 1000, "antlr4"),
        ("parser grammar T;\na : B+? C ;\n", "antlr4"),
        ("parser grammar T;\na : B { x = #b; } ; // why?? \n/* a*? b */\n", "antlr3"),
        ("pair{a, b}: a b\n", "lark"),
        ("class B extends SomeGrammar;\n", "antlr2"),
        ("grammar T;\n" + "a : B ;\n" * 9000 + "WS : ' ' -> skip ;\n", "antlr4"),
    ],
    ids=lambda value: value[:20],
)
def test_one_sign_is_enough_to_tell_a_tool(text, notation):
    assert detect(text).notation == notation


@pytest.mark.parametrize(
    ("line", "notation"),
    [
        ("%notation lark", "lark"),
        ("// %notation antlr4", "antlr4"),
        ("/* %notation yacc */", "yacc"),
        ("# %notation ebnf", "native"),
        ("%notation other", "antlr3"),
        ("// see %notation lark", "antlr3"),
    ],
)
def test_the_directive_overrides(line, notation):
    assert detect(f"{line}\ngrammar T;\na : B ;\n").notation == notation


@pytest.mark.parametrize(
    ("text", "looks_like"),
    [
        ("; home\nG91\nG1 X-240\n", "G-code"),
        ("T0\nM116 P0\n", "G-code"),
        ('path = seg *( "/" seg )\nseg = ALPHA\n', "ABNF"),
        ("DIGIT = %x30-39 ; 0-9\n", "ABNF"),
        ('bit = "0" / "1"\n', "ABNF"),
        ("names -> ( name _ ):*\n", "a nearley grammar"),
        ('sum -> n "+" n {% add %}\n', "a nearley grammar"),
        ("options { STATIC = false; }\nPARSER_BEGIN(Toy)\nPARSER_END(Toy)\n", "a JavaCC grammar"),
        ("%start Top\n%%\nTop: Name;\nName: /[a-z]+/;\n", "a parol grammar"),
        ("token Num='<num>';\nstart sum;\nsum: Num+;\n", "a lelwel grammar"),
        ("$K \\rightarrow aKb \\mid \\epsilon$", "LaTeX"),
        ("\\begin{align}\nS &::= a\n\\end{align}\n", "LaTeX"),
        ('pair = { key ~ "=" ~ value }\n', "a pest grammar"),
        ("n := 5;\nsq := List([1..n], i -> i^2);\n", "a GAP script"),
        ('# load\nReadPackage( "p", "p.gd" );\n', "a GAP script"),
        ("twice := function(x)\n  return 2 * x;\nend;\n", "a GAP script"),
        ("table := [[1, 2], [3, 4]];\n", "a GAP script"),
        ('#token NUM "[0-9]+"\nsum : NUM ;\n', "a PCCTS grammar"),
        ("sum : NUM <<total++;>> ;\n", "a PCCTS grammar"),
        ("e : e '+' e $left 1 | 'x' ;\n", "a DParser grammar"),
        ("{\n#include <a.h>\n}\ns : 'x' ;\n", "a DParser grammar"),
        ('s : word+ ;\nword : "[a-z]+" ;\n', "a DParser grammar"),
        ("s : 'go'/i 'on' ;\n", "a DParser grammar"),
        ("s : 'x'* { show($n0); } ;\n%%\nxx\n", "a DParser grammar"),
        ("List <- Item List / Item\nItem <- 'x'\n", "a PEG"),
        ("pair = key:k '=' value:v -> [k, v]\n", "an OMeta grammar"),
        ("g := Group(x);\nSize(g);\ng = h;\n", "a GAP script"),
        ("routine main\n{\n  stop\n}\n", "text with no rules"),
        ("var count;\n", "text with no rules"),
        ("https://example.org/notes\n", "text with no rules"),
        ("y = ( 1 | y ) 3\ny += 2 5\n" * 6, "text in which most lines are no rule"),
        ("S: int\nto begin\n" + "    call it now\n" * 6, "text in which most lines are no rule"),
        ("int main(void) {\n  p->x = 1;\n}\n", "a program"),
        ("import os\nsize = 3\n", "a program"),
        ("%Terminals\n a\n%End\n%Rules\n S ::= a\n%End\n", "an LPG grammar"),
        ("%parser Table\n%token A\nS ::= A ;\n", "a qlalr grammar"),
        ("start: A+;\nWS: ' ' (%ignore);\n", "a PlyPlus grammar"),
        ('/* calc */\n{\n  "bnf": {"e": ["e + e"]}\n}\n', "JSON"),
        ("<!DOCTYPE html>\n<html>\n", "HTML or XML"),
        ("\x7fELF\2\1\1\0\0\0\0\0", "binary data"),
        ("Dear reader, this is a letter.\n" * 6, "text with no rules"),
        ("12 tests, 0 errors\n", "text with no rules"),
        ("".join(f"option{number} = {number}\n" for number in range(12)), "text in which most lines are no rule"),
        ("a -> b\n" + "and so it goes on\n" * 9, "text in which most lines are no rule"),
    ],
)
def test_an_unsupported_file_is_named_for_what_it_looks_like(text, looks_like):
    assert detect(text) == ("unsupported", looks_like)


@pytest.mark.parametrize(
    "text",
    [
        'start: "a" NAME\nNAME: /[a-z]/ /[0-9]/*\n',
        'list: NUM+\nNUM: "-"? /\\d+/\n',
        '  start: a\n  ?a: "x"\n',
        "  start: X\n  X: /x+/\n",
        'start: a~2\na: "x"\n',
        'start: "x" -> one // note\n',
    ],
)
def test_lark_without_directives(text):
    assert detect(text).notation == "lark"


def test_the_first_word_below_a_yapps_header_does_not_flip_the_file():
    assert {detect("parser Sum:\n    " + "ignore"[:length]).notation for length in range(7)} == {"yapps"}


@pytest.mark.parametrize(
    "rules",
    [
        "e : I { f((x) => x); } ;\nI : [0-9] ;",
        "e : I { int k = 2; } ;\nI : [0-9] ;",
        "// was (I)=> I\ne : I ;\nI : [0-9] ;",
        "e : I ; I : [0-9] ;",
    ],
)
def test_antlr4_whatever_its_code_comments_and_layout(rules):
    assert detect(f"grammar T;\n{rules}\n").notation == "antlr4"


@pytest.mark.parametrize(
    ("name", "first_line", "verdict"),
    [
        ("t.lark", "", ("lark", "")),
        ("T.Y", "", ("yacc", "")),
        ("t.ne", "", ("unsupported", "a nearley grammar")),
        ("t.g", "", ("native", "")),
        ("t.lark", "%notation ebnf", ("native", "")),
    ],
)
def test_the_ending_names_the_notation_unless_the_file_does(name, first_line, verdict):
    assert detect(f"{first_line}\nsum: sum x | x\n", Path(name)) == verdict


def test_another_tool_with_the_same_ending_is_named():
    assert detect("sum(A) ::= sum(B) PLUS NUM. { A = B; }\n", Path("t.y")) == ("unsupported", "a Lemon grammar")
