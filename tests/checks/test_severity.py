import pytest

from grammar_ls.document import Document
from grammar_ls.settings import Settings

HEADS = {
    "antlr2": "class P extends Parser;\n",
    "antlr2 k=2": "class P extends Parser;\noptions { k=2; }\n",
    "antlr3": "parser grammar P;\n",
    "antlr3 k=1": "parser grammar P;\noptions { k=1; }\n",
    "antlr3 backtrack": "parser grammar P;\noptions { k=1; backtrack=true; }\n",
    "antlr4": "// %notation antlr4\nparser grammar P;\n",
    "yacc": "%token A B C\n%%\n",
    "yacc ll1": "%token A B C\n%% /* LL(1) */\n",
    "lark": "%declare A B C\n",
    "yapps": 'parser P:\n token A: "a"\n token B: "b"\n token C: "c"\n',
    "llgen": "%token A, B, C;\n%start parse, s;\n",
}
FIRST, FOLLOW, EMPTY, LEFT = "first-first-conflict", "first-follow-conflict", "nullable-ambiguity", "left-recursion"


def findings(tool, rules, **settings):
    document = Document(HEADS[tool] + rules + "\n", settings=Settings(**settings))
    assert document.grammar.notation.name == tool.split()[0]
    return document.findings


@pytest.mark.parametrize(
    ("tool", "rules", "code", "severity"),
    [
        ("antlr2", "s : A B | A C ;", FIRST, "warning"),
        ("antlr2", "s : (A B)=> A B | A C ;", FIRST, "hint"),
        ("antlr2", "s : A B | (A C)=> A C ;", FIRST, "warning"),
        ("antlr2", "s : {p}? A B | A C | A ;", FIRST, "warning"),
        ("antlr2", "s : (options { greedy=true; } : A)* A ;", FOLLOW, "hint"),
        ("antlr2", "s : (options { warnWhenFollowAmbig=false; } : A | ) A ;", FOLLOW, "hint"),
        ("antlr2", "s : (options { greedy=true; } : A B | A C)* ;", FIRST, "warning"),
        ("antlr2", "s : (options { generateAmbigWarnings=false; } : A B | A C) ;", FIRST, "hint"),
        ("antlr2", "s : ({p}? A)? A ;", FOLLOW, "hint"),
        ("antlr2", "s : s A | B ;", LEFT, "error"),
        ("antlr2", "s : A s ;", "unproductive-rule", "warning"),
        ("antlr2 k=2", "s : A B | A C ;", FIRST, "hint"),
        ("antlr2 k=2", "s : A A B | A A C ;", FIRST, "warning"),
        ("antlr2 k=2", "s : (A B | B A) | A A ;", FIRST, "warning"),
        ("antlr2 k=2", "s : A ;\nclass Q extends Parser;\ns : A B | A C ;", FIRST, "warning"),
        ("antlr3", "s : A B | A C ;", FIRST, "hint"),
        ("antlr3", "s : A? | B? ;", EMPTY, "warning"),
        ("antlr3", "s : s A | B ;", LEFT, "error"),
        ("antlr3", "s options { k=1; } : A B | A C ;", FIRST, "error"),
        ("antlr3 k=1", "s : A B | (A | B) C ;", FIRST, "warning"),
        ("antlr3 k=1", "s : A B | A C ;", FIRST, "error"),
        ("antlr3 k=1", "s : A* A ;", FOLLOW, "error"),
        ("antlr3 k=1", "s : A* (A | B) ;", FOLLOW, "warning"),
        ("antlr3 k=1", "s : A B | {p}? A C ;", FIRST, "hint"),
        ("antlr3 k=1", "s : A B | (A C)=> A C ;", FIRST, "hint"),
        ("antlr3 k=1", "s : t | A C ;\nt : (A B)=> A B | B ;", FIRST, "error"),
        ("antlr3 k=1", "s : word B | A C ;\nword : {p}? A ;", FIRST, "hint"),
        ("antlr3 k=1", "s : word B | A C ;\nword : {go();} ({p}? A) ;", FIRST, "error"),
        ("antlr3 k=1", "s : A* word ;\nword : {p}? A ;", FOLLOW, "hint"),
        ("antlr3 k=1", "s : (options { k=2; } : A B | A C) ;", FIRST, "hint"),
        ("antlr3 backtrack", "s : A B | A C ;", FIRST, "hint"),
        ("antlr4", "s : A B | A C ;", FIRST, "hint"),
        ("antlr4", "s : t A | B ;\nt : s C ;", LEFT, "error"),
        ("antlr4", "s : (s A | C) C | B ;", LEFT, "error"),
        ("antlr4", "s : t* ;\nt : A | ;", EMPTY, "error"),
        ("antlr4", "s : t? ;\nt : A | ;", EMPTY, "warning"),
        ("yacc", "s : s A | B ;", LEFT, "hint"),
        ("yacc", "s : A B | A C ;", FIRST, "hint"),
        ("yacc", "s : t | ;\nt : ;", EMPTY, "warning"),
        ("yacc", "s : A | t ;\nt : B t ;", "unproductive-rule", "warning"),
        ("yacc", "s : A s ;", "unproductive-rule", "error"),
        ("yacc ll1", "s : s A | B ;", LEFT, "error"),
        ("lark", "start: start A | B", LEFT, "hint"),
        ("lark", "start: A? A", FOLLOW, "hint"),
        ("yapps", " rule s: A B | A C", FIRST, "error"),
        ("yapps", " rule s: A B | (A | B) C", FIRST, "warning"),
        ("yapps", " rule s: A* A", FOLLOW, "warning"),
        ("llgen", "s : A B | A C ;", FIRST, "error"),
        ("llgen", "s : %prefer A B | A C ;", FIRST, "hint"),
        ("llgen", "s : [ %while (more()) A ]* A ;", FOLLOW, "hint"),
        ("llgen", "s : [ %if (x) A | B ]* A ;", FOLLOW, "error"),
        ("llgen", "s : s A | B ;", LEFT, "error"),
        ("llgen", "s : %if (deep()) s A | B ;", LEFT, "hint"),
    ],
)
def test_severity_follows_the_tool(tool, rules, code, severity):
    assert {finding.severity for finding in findings(tool, rules) if finding.code == code} == {severity}


def test_a_hint_says_why_the_tool_does_not_mind():
    (finding,) = findings("antlr3", "s : A B | A C ;")
    assert finding.message.endswith("\nnote: it needs more than one token here, and ANTLR 3 looks further ahead")


@pytest.mark.parametrize("tool", ["antlr2 k=2", "antlr3", "antlr4", "yacc"])
def test_strict_holds_any_file_to_one_token(tool):
    (finding,) = findings(tool, "s : A B | A C ;", strict=True)
    assert finding.severity == "error"
    assert "\nnote" not in finding.message


def test_strict_never_lowers_a_severity():
    assert [finding.severity for finding in findings("antlr3", "s : t ;", strict=True)] == ["error"]


@pytest.mark.parametrize(
    "text",
    [
        "tree grammar W;\ne : ^(PLUS e e) | ^(MINUS e e?) | ^(CALL .*) | ID ;",
        "class W extends TreeParser;\ne : #(PLUS e e) | #(MINUS e (e)?) | #(CALL (.)*) | ID ;",
    ],
)
def test_tree_patterns_give_no_false_conflicts(text):
    assert Document(text, settings=Settings(strict=True)).findings == []


def test_lookahead_past_the_budget_is_not_checked_and_says_so():
    (finding,) = Document("class P extends Parser;\noptions { k=999; }\ns : A B | A C ;").findings
    assert (finding.severity, "too much to check" in finding.message) == ("hint", True)


def test_a_parser_grammar_is_judged_as_antlr_4_if_its_lexer_is(tmp_path):
    (tmp_path / "L.g").write_text("lexer grammar L;\nN : [0-9]+ ;\nPLUS : '+' ;\n")
    document = Document("parser grammar P;\noptions { tokenVocab=L; }\ne : e PLUS N | N ;\n", tmp_path / "P.g")
    assert [(finding.code, finding.severity) for finding in document.findings] == [(LEFT, "hint")]


def test_severity_settings():
    settings = Settings(severity={"left-recursion": "hint", "unreachable-rule": "off"})
    findings = Document("S -> S a | b\nT -> c", settings=settings).findings
    assert [(finding.code, finding.severity) for finding in findings] == [("left-recursion", "hint")]
