"""What Bison refuses is an error, and what it accepts is none."""

import shutil
import subprocess
from pathlib import Path

import pytest

from grammar_ls.analysis.cfg import END
from grammar_ls.document import Document
from grammar_ls.ide.rename.rename import CannotRename, renamable_at
from tests.support.reading import errors

REFUSED = [
    "%token A 0x41\n%%\ns : A 'A' ;",
    "%%\ns : '\\0' ;",
    "%token A\n%%\ns : A ; A : 'x' ;",
    "%left A\n%%\ns : A ; A : 'x' ;",
    "%%\ns : error ; error : 'x' ;",
    "%start t\n%%\ns : 'x' ;",
    "%token A\n%start A\n%%\ns : A ;",
    "%%\ns : s 'x' ;",
    "%%\ns : X ;",
    "%type <a> t\n%%\ns : 'x' | t ;",
    "%%\ns : 'x' ; t : u ;",
    "%%\ns : %empty 'x' ;",
    "%%\ns : %empty %empty ;",
    "%%\ns : %empty {a} {b} ;",
    "%left A B\n%%\ns : 'x' %prec A %prec B ;",
    "%%\ns : 'x' %prec t ; t : 'y' ;",
    "%left A\n%right A\n%%\ns : A ;",
    "%left '+' '+'\n%%\ns : '+' ;",
    '%token A "a"\n%left A\n%left "a"\n%%\ns : A ;',
    "%token A\n%nterm A\n%%\ns : A ;",
    "%nterm 'a'\n%%\ns : 'a' ;",
    "%token A 300 B 300\n%%\ns : A B ;",
    "%token A 300\n%token A 301\n%%\ns : A ;",
    "%token A 120\n%%\ns : A 'x' ;",
    "%token <a> A\n%token <b> A\n%%\ns : A ;",
    "%type <a> s\n%type <a> s\n%%\ns : 'x' ;",
    "%%\ns : 'xy' ;",
    "%%\ns : '' ;",
    "%%\ns : + ;",
    "%%\ns : 'a'* ;",
    "%%\ns -> 'a' ;",
    "%%\ns : 1 ;",
    "%%\ns : é ; é : 'x';",
]
ACCEPTED = [
    "%start s t\n%%\ns : 'x' ; t : 'y' ;",
    "%start s\n%start t\n%%\ns : 'x' ; t : 'y' ;",
    "%%\ns : 'x' | t ; t : t 'y' ;",
    "%type <a> t\n%%\ns : 'x' ;",
    "%nterm t\n%%\ns : 'x' | t ;",
    "%%\ns : 'x' %prec A ;",
    "%%\ns : A 'x' %prec A ;",
    "%token A A\n%%\ns : A ;",
    '%token A "a" B "a"\n%%\ns : A B ;',
    '%token A "a"\n%token A "b"\n%%\ns : A ;',
    '%%\ns : "" ;',
    '%%\ns : "xy" ;',
    "%%\ns : 'x' YYEOF | YYUNDEF | YYerror ;",
    "%token END 0\n%%\ns : 'x' END ;",
    "%%\ns : .a a. a-b ; .a : 'x'; a. : 'y' ; a-b : 'z' ;",
    "%%\ns : 'x' ; s : 'y' ;",
    "%%\ns : 'x' | 'x' ;",
    "%%\ns : A ;\n%token A ;",
    "%term A\n%binary B\n%%\ns : A B ;",
    "%token A\n%%\ns\n: A\n| /* x */\nt : A",
    "%%\ns : 'x' \"x\" ;",
    "%token A 'a'\n%%\ns : A 'a' ;",
    "%destructor { } foo\n%%\ns : 'x' ;",
    "%no-default-prec\n%left '+'\n%%\ns : s '+' s | 'x' ;",
    "%token <std::vector<a->b>> A\n%%\ns : A;",
    '%name-prefix="a"\n%code\nrequires\n{ }\n%output\n"x"\n%%\ns : \'x\' ;',
]


@pytest.mark.parametrize("text", REFUSED + ACCEPTED)
def test_the_verdict_is_bisons(text, tmp_path):
    assert bool(errors(text, "t.y")) == (text in REFUSED), errors(text, "t.y")
    if shutil.which("bison"):
        (tmp_path / "t.y").write_text(text, encoding="utf-8")
        done = subprocess.run(["bison", "-fsyntax-only", "t.y"], cwd=tmp_path, capture_output=True, check=False)
        assert bool(done.returncode) == (text in REFUSED)


@pytest.mark.parametrize(("name", "head"), [("t.g", ""), ("t.y", "%lex\n%%\n/lex\n")])
def test_dialects_other_than_bison_take_bare_signs_and_long_literals(name, head):
    assert errors(f"{head}%%\ne : e + NUM | 'nil' ;", name) == []


@pytest.mark.parametrize("end", ["END", '"end of file"', "YYEOF"])
def test_the_token_with_the_number_0_is_the_end_of_input(end):
    document = Document(f'%token A END 0 "end of file"\n%%\ns : A {end} ;\n', Path("t.y"))
    cfg = document.analysis.cfg
    assert cfg.productions[cfg.numbers["s"]] == ((cfg.numbers["A"], END),)
    assert not document.findings
    with pytest.raises(CannotRename):
        renamable_at(document.grammar, document.grammar.text.index("END"))


@pytest.mark.parametrize("text", ["%%\ns : 'x' 'a' | \"x\" 'b' ;", "%token X \"x\"\n%%\ns : 'x' 'a' | X 'b' ;"])
def test_a_character_beside_the_same_string_is_a_doubt(text):
    document = Document(text, Path("t.y"))
    assert [finding.code for finding in document.findings if finding.severity != "hint"] == ["ambiguous-notation"]
    assert document.grammar.doubt_about("s")
