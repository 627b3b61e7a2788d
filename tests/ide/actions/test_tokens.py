import pytest

from grammar_ls.document import Document
from tests.support.choosing import chosen, preferred, titles


@pytest.mark.parametrize(
    ("name", "accepted", "rejected"),
    [
        ("id", "x_1", "1x"),
        ("IDENTIFIER", "x", "1"),
        ("number", "3.25", "3."),
        ("IntLiteral", "42", "4.2"),
        ("string", r'"a \" b"', '"a'),
        ("<char const>", "'a'", "'ab'"),
    ],
)
def test_the_usual_pattern(name, accepted, rejected):
    document = Document(chosen("Add the usual pattern", f"Top -> go ‸{name}\n"))
    assert document.findings == []
    assert (document.parse(f"go {accepted}").accepted, document.parse(f"go {rejected}").accepted) == (True, False)


def test_a_declared_terminal_gets_its_pattern_in_place():
    assert (
        chosen("Add the usual pattern for", "%token ‸int go\nS -> go int\n") == "%token int /[0-9]+/ go\nS -> go int\n"
    )


@pytest.mark.parametrize("text", ["S -> ‸go id\n", "S -> ‸id\nid -> a\n", "%token id /a/\nS -> ‸id\n", 'S -> ‸"id"\n'])
def test_no_pattern_is_offered_for_other_symbols(text):
    assert not any("pattern" in title for title in titles(text))


def test_a_sample_that_fails_for_want_of_patterns_or_comments():
    text = "S -> int id = num\n%accept int ‸x = 1\n"
    assert preferred(text) == "Add the usual patterns for `id` and `num`"
    assert Document(chosen("Add", text)).findings == []
    assert Document(chosen("Skip `//`", "S -> a b\n%accept a ‸/* c */ b // d\n")).findings == []


def test_the_usual_comments_are_offered_unless_their_sign_is_a_terminal():
    text = '%token ‸N /[0-9]+/\ns = N { "#" N } ;\n'
    assert titles(text) == ["Skip `//` and `/* */` comments", "Skip `(* *)` comments"]
    after = chosen("Skip `//`", text)
    assert Document(after).parse("1 /* a\n*/ # 2 // b\n# 3 /* c */").accepted
    assert titles(after.replace("N", "‸N", 1)) == []


def test_an_undeclared_keyword_stays_in_the_language():
    text = "%token id\nDef -> ‸fn id\n"
    assert preferred(text) == "Declare fn as a terminal"
    text = 'def = ‸func ID | "let" "rec" ID | "var" ID | "a" "b" "c" ;\n%token ID\n'
    assert Document(chosen(preferred(text), text)).parse("func ID").accepted


def test_a_first_token_line_declares_the_other_words_too():
    after = chosen("Declare", "<s> ::= go ‸<thing> now\n")
    assert after.startswith("%token <thing> go now\n")
    assert Document(after).findings == []


def test_a_missing_alphabet_gets_the_usual_class():
    text = '%lexical name\ns = name "=" name ;\nname = ‸letter { letter | digit } ;\n'
    assert preferred(text) == "Define letter as [A-Za-z]"
    assert Document(chosen("Define every", text)).parse("x1 = yz").accepted


@pytest.mark.parametrize(
    ("text", "after"),
    [
        ("grammar G;\ns : ‸IF W ;\n\nW : [a-z]+ ;\n", "grammar G;\ns : IF W ;\n\nIF : 'if' ;\nW : [a-z]+ ;\n"),
        ("grammar G;\ns : W ‸PLUS ;\nW : 'w' ;", "grammar G;\ns : W PLUS ;\nPLUS : '+' ;\nW : 'w' ;"),
        ("grammar G;\ns : ‸INT ;\nANY : . ;\n", "grammar G;\ns : INT ;\nINT : '0'..'9'+ ;\nANY : . ;\n"),
        ('?start: W ‸DO\n// a\n// b\nW: "w"\n', '?start: W DO\nDO: "do"\n// a\n// b\nW: "w"\n'),
        ('?start: ‸KW_END "x"', '?start: KW_END "x"\nKW_END: "end"'),
        ('?start: W ‸_LPAR\nW: "w"\n', '?start: W _LPAR\n_LPAR: "("\nW: "w"\n'),
    ],
)
def test_a_tools_undefined_token_gets_the_rule_that_its_name_suggests(text, after):
    assert chosen(preferred(text), text) == after


@pytest.mark.parametrize(
    "text",
    [
        "grammar G;\ns : ‸ID BOOL LET STRING SEMI NUMBER ;\nBOOL : 'yes' | 'no' ;\nWS : ' ' -> skip ;\n",
        '?start: ‸ID BOOL LET STRING SEMI NUMBER\nBOOL.2: "yes" | "no"\n%ignore " "\n',
    ],
)
def test_every_undefined_token_is_defined_at_once(text):
    document = Document(chosen("Define every", text))
    assert document.findings == []
    assert document.parse('x_1 yes let "a b"; 2.5').accepted


@pytest.mark.parametrize(("name", "inside", "outside"), [("NonzeroDigit", "7", "0"), ("ANY_UNICODE_EMOJI", "😀", "a")])
def test_a_class_of_characters_is_known_by_its_name(name, inside, outside):
    text = f'%lexical word\ntop = word ;\nword = "x" ‸{name} ;\n'
    document = Document(chosen(preferred(text), text))
    assert (document.parse(f"x{inside}").accepted, document.parse(f"x{outside}").accepted) == (True, False)
