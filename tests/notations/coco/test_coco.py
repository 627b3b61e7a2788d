import re
import shutil
import subprocess

import pytest

from grammar_ls.document import Document
from grammar_ls.notations.coco import reader as coco
from tests.support.reading import extras, marks, problems, text_at
from tests.support.tools import COCO

CONFLICTS = {
    'T = ["a"] "a".': "T",
    'T = [IF(f()) "a"] "a".': "",
    'T = {IF(f()) "a" | "b"} "a".': "T",
    'T = IF(f()) "a" | "a" "b".': "",
    'T = A | B. A = "a". B = ["b"] "a".': "T",
    'T = {["a"]} "b".': "T",
    'T = {ANY} "a" {"b" | ANY} "c".': "",
    'T = A ANY. A = ["a"].': "",
    'T = A "a". A = {ANY}.': "A",
    'T = [ANY] ANY "a".': "T",
    'T = SYNC "a" {WEAK "," "a"} [","].': "T",
}


def grammar(productions, scanner=""):
    return f"COMPILER T\n{scanner}\nPRODUCTIONS\n{productions}\nEND T.\n"


def first(text, rule):
    analysis = Document(text).analysis
    return sorted(analysis.cfg.spell_set(analysis.sets.first[analysis.cfg.numbers[rule]]))


def test_a_coco_file():
    document = Document(COCO)
    read = document.grammar
    assert (read.notation.name, problems(read), read.remarks) == ("coco", [], ())
    assert (list(read.rules), read.start) == (["Calc", "Sum", "Atom", "Skip"], ("Calc",))
    assert (list(read.tokens), read.aliases) == (["number", "name", "plus", "<other>"], {'"+"': "plus"})
    assert [text for _, text in extras(read.rules["Calc"][0])] == [
        "(. int v; .)",
        "SYNC",
        "<out v>",
        "WEAK",
        '(. Print(".)"); .)',
    ]
    assert [(finding.rule, finding.severity) for finding in document.findings] == [("Atom", "hint")]


def test_any_is_each_terminal_that_is_no_alternative_to_it():
    text = grammar('T = A "c" "d". A = B | ANY. B = "a" | "b". ')
    assert first(text, "A") == ['"a"', '"b"', '"c"', '"d"', "<other>"]
    document = Document(text)
    assert document.analysis.ll1
    assert not document.edited(text.replace('"b"', "ANY")).analysis.ll1
    assert document.edited(text.replace('"b"', '"d"')).analysis.ll1


def test_ignorecase_makes_one_terminal_of_two_spellings():
    assert marks(grammar('T = "if" "a" | "IF" "b".')) == []
    assert not Document(grammar('T = "if" "a" | "IF" "b".', "IGNORECASE")).analysis.ll1


@pytest.mark.parametrize(("productions", "rule"), CONFLICTS.items())
def test_conflicts(productions, rule, tmp_path):
    findings = Document(grammar(productions)).findings
    assert {finding.rule for finding in findings if finding.severity != "hint"} == set(rule)
    if shutil.which("cococpp"):
        (tmp_path / "T.atg").write_text(grammar(productions))
        command = ["cococpp", "T.atg", "-frames", "/usr/share/coco-cpp"]
        said = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout
        assert set(re.findall(r"LL1 warning in (\w+)", said)) == set(rule)


@pytest.mark.parametrize(
    ("text", "marked"),
    [
        (grammar("T = A."), "A"),
        (grammar('T = "a". T = "b".'), "T"),
        (grammar('T = a. a = "b".', 'TOKENS a = "a".'), "a"),
        (grammar('T = WEAK A. A = "a".'), "A"),
        (grammar('T = A. A<int x> = "a".'), "A"),
        (grammar('T = A<1>. A = "a".'), "A"),
        (grammar("T = a.", "TOKENS a = letter."), "letter"),
        (grammar("T = p.", 'PRAGMAS p = "#".'), "p"),
        (grammar('S = "a".'), "T"),
        (grammar('T = "a".').replace("END T", "END U"), "U"),
        (grammar('T = "a".').replace("END T.", ""), "T"),
    ],
)
def test_what_coco_refuses_is_an_error(text, marked):
    document = Document(text)
    errors = [finding.place for finding in document.findings if finding.severity == "error"]
    assert [text_at(document, place) for place in errors] == [marked]


@pytest.mark.parametrize(
    ("production", "problem"),
    [
        ('T = A ( "x" .', ("expected `)` to close this `(`", "(")),
        ("T = A", ("expected `.` to end this rule", "A")),
        ("T = A (. x", ("expected `.)` to close this `(.`", "(.")),
        ("T = A WEAK .", ("expected a terminal after `WEAK`, found `.`", ".")),
    ],
)
def test_half_typed_text_costs_one_production(production, problem):
    read = coco.read(grammar(f'{production}\nA = "a".'), None, None)[0]
    assert (problems(read), list(read.rules), read.remarks) == ([problem], ["T", "A"], ())


@pytest.mark.parametrize(
    ("text", "accepted"),
    [
        ("1..2 + a1; /* x /* y */ z */ $k\tf(1 + ; @ !); // end\n", True),
        ("1; /* x /* y */", False),
        ("1;\r", False),
        ("A;", False),
    ],
)
def test_input_is_scanned_as_the_file_says(text, accepted):
    assert Document(COCO).parse(text).accepted is accepted


def test_ignorecase_and_context_in_the_scanner():
    scanner = """IGNORECASE CHARACTERS d = '0'..'9'. l = 'a'..'z'.
        TOKENS real = d "." {d}. int = d | d CONTEXT (".."). name = l {l}. begin = "begin"."""
    document = Document(grammar('T = begin name int ".." int "END" real.', scanner))
    assert document.parse("Begin Beginner 1..2 end 3.").accepted
    assert not document.parse("begin BEGIN 1..2 end 3.").accepted
