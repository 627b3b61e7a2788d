"""What ANTLR 4 refuses is an error, and what it accepts is none. Each verdict is that of ANTLR 4.13.2."""

from pathlib import Path

import pytest

from grammar_ls.document import Document
from tests.support.antlr import split_document
from tests.support.reading import text_at

COMBINED, LEXER = "grammar T;\n", "lexer grammar T;\n"
REFUSED = [
    (COMBINED + "s : A ; A : 'a' ; A : 'b' ;", "A", "already defined"),
    ("parser grammar T;\ns : A ; A : 'a' ;", "A", "cannot stand in a parser grammar"),
    (LEXER + "A : 'a' ; s : A ;", "s", "cannot stand in a lexer grammar"),
    (COMBINED + "s : A ; t : 'x' ; A : t ;", "t", "cannot use the parser rule"),
    (COMBINED + "s : A ; A : 'a' ; mode M; B : 'b' ;", "mode M;", "only a lexer grammar"),
    (COMBINED + "channels { C } s : 'a' ;", "channels { C }", "only a lexer grammar"),
    (COMBINED + "tokens { a } s : 'a' ;", "a", "begins with a capital"),
    (COMBINED + "tokens { A = 'a' } s : A ;", "A", "no `=`"),
    (COMBINED + "s : t='a' t ; t : 'b' ;", "t", "name of a rule"),
    (COMBINED + "s : A='a' A ; A : 'b' ;", "A", "name of a token"),
    (COMBINED + "s : 'a' 'a' # One | 'b' ;", "s", "only some alternatives"),
    (COMBINED + "s : t # One ; t : 'b' # one ;", "one", "already has the label"),
    (COMBINED + "s : t # T ; t : 'b' ;", "T", "clashes with the rule"),
    (COMBINED + "s : {go();} s 'a' | 'b' ;", "{go();}", "behind this action"),
    (COMBINED + "s : t* EOF ; t : 'x' | EOF ;", "t*", "can match `EOF`"),
    (COMBINED + "s : 'a'..'z' ;", "'a'..'z'", "cannot stand in a parser rule"),
    (COMBINED + "s : '' ;", "''", "cannot be empty"),
    (COMBINED + "s : ~t ; t : 'a' ;", "t", "tokens only"),
    (COMBINED + "s : ('a')=> 'a' ;", "('a')=>", "no syntactic predicates"),
    (COMBINED + "s : 'a'! ;", "!", "no tree operators"),
    (COMBINED + "s : t[1] ; t : 'a' ;", "t", "no parameters"),
    (COMBINED + "s : t ; t[int n] : 'a' ;", "t", "needs its arguments"),
    (COMBINED + "s : x='a' x+='a' ;", "x+=", "another type"),
    (COMBINED + "s : x=t x=u ; t : 'a' ; u : 'b' ;", "x=", "another type"),
    (COMBINED + "s : x=('a' 'b') ;", "x=", "no set of tokens"),
    (COMBINED + "s : ('a' # One | 'b') ;", "# One", "must end an alternative"),
    (COMBINED + "_s : 'a' ;", "_s", "small letter"),
    (COMBINED + "s : 'a' ; fragment t : 'b' ;", "fragment", "only a lexer rule"),
    (COMBINED + "s : 'a'+ <x=y> ;", "<x=y>", "cannot stand here"),
    (LEXER + "A : 'a' -> skip 'b' ;", "-> skip", "must come last"),
    (LEXER + "A : ~('a' | ) ;", "('a' | )", "takes only characters"),
    (LEXER + "A : 'a' END* ; fragment END : ';' | EOF ;", "END*", "can match `EOF`"),
    (COMBINED + "s : x=('a') ;", "x=", "no set of tokens"),
    (COMBINED + "s : A [0-9] ; A : 'a' ;", "[0-9]", "takes no arguments"),
    (LEXER + "A : x='a' ;", "x=", "no labels"),
    (LEXER + "A : B 'x' | 'x' ; B : 'y'? A ;", "B", "left-recursive"),
    (LEXER + "A : 'a' F* ; fragment F : 'f'? ;", "F*", "can match nothing"),
    (LEXER + "A : 'a' ('b' | EOF)+ ;", "('b' | EOF)+", "can match `EOF`"),
    (LEXER + "A : 'a' -> skip | 'b' ;", "-> skip", "must end the whole rule"),
    (LEXER + "A : 'a' -> drop ;", "drop", "no lexer command"),
    (LEXER + "A : 'a' -> channel ;", "channel", "needs an argument"),
    (LEXER + "A : 'a' -> skip(1) ;", "skip", "takes no argument"),
    (LEXER + "A : 'a' -> pushMode(M) ;", "M", "no mode"),
    (LEXER + "A : 'a' -> channel(C) ;", "C", "no channel"),
    (LEXER + "A : 'a' -> type(F) ; fragment F : 'f' ;", "F", "is a fragment"),
    (LEXER + "A : 'a' ; mode M; fragment F : 'f' ;", "M", "has no rule"),
    (LEXER + "A : 'a' ; mode A; B : 'b' ;", "A", "name of a token"),
    (LEXER + "channels { M } A : 'a' ; mode M; B : 'b' ;", "M", "name of a mode"),
    (LEXER + "SKIP : 'a' ;", "SKIP", "keeps the name"),
    (LEXER + "A : '\\\"' ;", "'\\\"'", "no escape"),
    (LEXER + "A : [\\.] ;", "[\\.]", "no escape"),
    (LEXER + "A : [z-a] ;", "[z-a]", "is empty"),
    (LEXER + "A : 'z'..'a' ;", "'z'..'a'", "is empty"),
    (LEXER + "A : 'aa'..'z' ;", "'aa'..'z'", "one quoted character"),
    (LEXER + "A : [a-\\p{L}] ;", "[a-\\p{L}]", "end of a range"),
    (LEXER + "A : ~'ab' ;", "'ab'", "single characters"),
    (LEXER + "A : ~B ; B : 'b' ;", "B", "no name after"),
]
ACCEPTED = [
    COMBINED + "s : x='a' # One | x=t[1] y=('a' | 'b')? # Two ; t[int n] returns [int v] : 'c' ;",
    LEXER + "A : 'a' -> Skip ;",
    COMBINED + "s : <x=y> 'a'<x=y>* x=.<x=y> {go();}<x=y> (<x=y> 'b') ;",
    COMBINED + "s : 'a' # One | 'b' # One ;",
    COMBINED + "s : s {go();} 'a' | x='b' y+=t ; t : 'c' ;",
    COMBINED + "s : ('a' ('\\n' | EOF))* ;",
    LEXER + "channels { C } tokens { V } A : ('a' | 'b') -> channel(C), type(V), mode(DEFAULT_MODE) ;",
    LEXER + "A : '(' A? ')' [+-] [\\-\\]\\p{L}-] '\\'' -> channel(2) ;",
]


def errors(document):
    found = (finding for finding in document.findings if finding.severity == "error")
    return [(text_at(document, finding.place), finding.message) for finding in found]


@pytest.mark.parametrize(("text", "marked", "says"), REFUSED)
def test_refused(text, marked, says):
    ((place, message),) = errors(Document(text, Path("T.g4")))
    assert (place, says in message) == (marked, True)


@pytest.mark.parametrize("text", ACCEPTED)
def test_accepted(text):
    assert errors(Document(text, Path("T.g4"))) == []


def test_a_literal_that_a_split_lexer_lacks_or_has_twice():
    document = split_document("s : 'a' 'b' 'c' ;", "A : 'a' ; B : 'b'+ ; C : 'c' ; mode M; D : 'c' ;")
    assert [(place, message.split()[0]) for place, message in errors(document)] == [("'b'", "no"), ("'c'", "several")]


@pytest.mark.parametrize("other", ["{first()}? 'c'", "'c' -> channel(HIDDEN), type(C)", "('c')"])
def test_a_rule_with_more_than_its_literal_does_not_take_it(other):
    assert errors(split_document("s : 'c' ;", f"C : 'c' ; D : {other} ;")) == []


def test_a_lexer_grammar_imports_only_lexer_grammars():
    load = {Path("P.g4"): "parser grammar P;\ns : A ;"}.get
    assert [place for place, _ in errors(Document(LEXER + "import P; A : 'a' ;", Path("T.g4"), load=load))] == ["P"]


def test_a_fragment_is_no_token_of_the_parser():
    findings = Document(COMBINED + "s : F ; fragment F : 'f' ;", Path("T.g4")).findings
    assert [(finding.code, finding.severity) for finding in findings] == [("undefined-symbol", "warning")]


def test_an_edited_file_has_the_errors_of_a_fresh_one():
    document = Document(REFUSED[0][0], Path("T.g4"))
    for text, _, _ in REFUSED:
        document = document.edited(text)
        assert errors(document) == errors(Document(text, Path("T.g4")))


@pytest.mark.parametrize(
    ("name", "says"), [("M", "a mode"), ("C", "a channel"), ("one", "the label `One`"), ("One", "")]
)
def test_names_that_a_rename_must_avoid(name, says):
    grammar = split_document("s : A # One ;", "channels { C } A : 'a' ; mode M; B : 'b' ;").grammar
    reason = "".join(file.notation.name_clash(file, name) for file in (grammar, *grammar.imports))
    assert says in reason if says else not reason
