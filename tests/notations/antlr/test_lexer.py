"""The lexers of ANTLR 3 and 4."""

import pytest

from grammar_ls.parsers.lexing.scanner import scanner_of
from grammar_ls.parsers.result import CannotRun
from tests.support.antlr import lexer_document, scanned, split_document

WS = "WS : [ \\n]+ -> skip ;"


@pytest.mark.parametrize(
    ("rules", "text", "tokens"),
    [
        (f"IF : 'if' ; ID : [a-z]+ ; {WS}", "if iffy", "IF:if ID:iffy"),
        (f"ID : [a-z]+ ; IF : 'if' ; {WS}", "if", "ID:if"),
        ("A : 'a' | 'ab' ;", "aba", "A:ab A:a"),
        ("N : D+ ('.' D+)? ; fragment D : '0'..'9' ; DOT : '.' ;", "1.5.", "N:1.5 DOT:."),
        ("C : '/*' .*? '*/' -> channel(HIDDEN) ; X : 'x' ;", "/* a */x/**/", "X:x"),
        ("C : '(*' (C | .)*? '*)' ; X : . ;", "(* (* *) *)*)", "C:(* (* *) *) X:* X:)"),
        ("S : '\"' ~('\"' | [\\n] | 'a'..'c')* '\"' ;", '"x""b"', 'S:"x" :"'),
        ("L : '#' ~[\\n]* ('\\n' | EOF) ;", "#a\n#b", "L:#a\n L:#b"),
        ("W : [\\p{Lu}] [\\p{Letter}\\-]* ; O : [\\P{L}] ;", "Éß-ж1", "W:Éß-ж O:1"),
        ("F : '\\u{1F600}' ; B : [\\u0041-\\u0042\\]] ;", "😀B]", "F:😀 B:B B:]"),
        ("A : 'a' ; B : 'b' -> type(A) ;", "ab", "A:a A:b"),
        ("A options { caseInsensitive = true; } : [x-z] [A-b] ;", "YbYc", "A:Yb :Yc"),
        ("A : 'a' ;", "a a", "A:a : "),
        ("A options { caseInsensitive = true; } : 'a' ~[b] ; B : [b]+ ;", "AcbAB", "A:Ac B:b :AB"),
    ],
)
def test_antlr4(rules, text, tokens):
    assert scanned(lexer_document(rules), text) == tokens


def test_literals_of_parser_rules_come_first_and_follow_the_case_option():
    document = lexer_document(f"t : 'go' ; ID : [a-z]+ ; {WS}", "options { caseInsensitive = true; }")
    assert scanned(document, "Go GONE") == '"go":Go ID:GONE'


def test_a_wildcard_stands_for_the_tokens_that_reach_the_parser():
    cfg = lexer_document("A : F ; fragment F : 'f' ; S : 's' -> skip ; H : 'h' -> channel(HIDDEN) ;").analysis.cfg
    assert [cfg.keys[terminal] for terminal in cfg.terminals] == ["A", "$"]


MODES = """OPEN : '<' -> pushMode(TAG) ; TEXT : ~'<'+ ;
mode TAG; CLOSE : '>' -> popMode ; NAME : [a-z]+ ; SPACE : ' ' -> skip ; QUOTE : '"' -> more, mode(IN) ;
mode IN; STRING : '"' -> mode(TAG) ; INSIDE : . -> more ;"""


def test_modes_and_more():
    document = split_document("s : .* EOF ;", MODES)
    assert scanned(document, 'a b<c "d>">e') == 'TEXT:a b OPEN:< NAME:c STRING:"d>" CLOSE:> TEXT:e'
    assert scanned(document, '<"open') == 'OPEN:< :"open'


@pytest.mark.parametrize(
    ("rules", "text", "tokens"),
    [
        ("N : '0'..'9'+ ; W : ' '+ { $channel = HIDDEN; } ;", "1 2", "N:1 N:2"),
        ("N : '1' ; W : ' ' { self.skip() } | '_' ;", "1 _", "N:1 W:_"),
        ("N : '1' ; C : '/*' .* '*/' { skip(); } ;", "/**/1/**/", "N:1"),
        ("C : '<' ( options { greedy = false; } : . )* '>' ;", "<a><b>", "C:<a> C:<b>"),
        ("N : '1' ; W : (' ' { Skip(); } | '_' { $channel = 99; }) ;", " 1_", "N:1"),
        ("N : '1' ; O : '0' { $type = N; } ;", "0", "N:0"),
        ("X : ~(D | 'y')+ ; fragment D : '0'..'9' | '_' ;", "ab_", "X:ab :_"),
    ],
)
def test_antlr3_and_its_usual_actions(rules, text, tokens):
    document = lexer_document(rules, name="T.g3")
    assert (scanned(document, text), scanner_of(document.analysis.cfg).notes) == (tokens, ())


def test_of_a_conditional_action_only_the_last_else_counts():
    rules = "A : 'a' { if (deep) { skip(); } } ; B : 'b' { if (doc) $type = A; else $channel = HIDDEN; } ;"
    document = lexer_document(rules, name="T.g3")
    assert (scanned(document, "ab"), len(scanner_of(document.analysis.cfg).notes)) == ("A:a", 1)


def test_code_that_could_change_the_result_is_named_once():
    document = lexer_document("t : {ok()}? A ; A : 'a' {indent();} ; B : {first()}? 'b' ; C : 'c' {count++;} ;")
    (note,) = scanner_of(document.analysis.cfg).notes
    assert "the code of `A`, `B` and `t` is not run" in note


@pytest.mark.parametrize(
    ("rules", "reason"),
    [("A : B 'a' ; B : A? 'b' ;", "left-recursive"), ("A : ( ;\nB : 'b' ;", "`A` has a syntax error")],
)
def test_a_lexer_that_cannot_run_says_why(rules, reason):
    with pytest.raises(CannotRun, match=reason):
        scanned(lexer_document(rules), "a")


def test_unclosed_comments_take_linear_steps():
    document = lexer_document("C : '/*' .*? '*/' ; O : [/*] ; WS : ' ' -> skip ;")
    assert scanned(document, "/* " * 3_000, steps=9_000 * 30).count("O:") == 6_000
