import pytest

from grammar_ls.document import Document
from tests.support.reading import text_at


@pytest.mark.parametrize(
    ("text", "messages"),
    [
        ("prog -> statment prog | x\nstatement -> y", ["`statment` has no rule\nhelp: did you mean `statement`?"]),
        ("prog -> trem x\nterm -> y", ["`trem` has no rule\nhelp: did you mean `term`?"]),
        ("<a> ::= <b> x", ["`<b>` has no rule"]),
        ("S -> a B", ["`B` is spelled like a rule's name, but has no rule"]),
        ("stmt -> ID ASSIGN value SEMI", ["`value` is spelled like a rule's name, but has no rule"]),
        ("%token id\nS -> id name 0 +", ["`name` has no rule, and no `%token` line declares it"]),
        (
            "%token NUMBER\nS -> NUMBR",
            ["`NUMBR` has no rule, and no `%token` line declares it\nhelp: did you mean `NUMBER`?"],
        ),
        ("%start Porgram\nProgram -> x", ["`Porgram` has no rule to start at\nhelp: did you mean `Program`?"]),
        ("sum -> NUM PLUS term", ["`term` is spelled like a rule's name, but has no rule"]),
        ('stmt = "if" cond "then" stmt | "skip"', ["`cond` is spelled like a rule's name, but has no rule"]),
        ('stmt = "if" ident "then" stmt | "skip"', []),
        ('Stmt = "if" IntLiteral "then" Stmt | "skip"', []),
        ("L -> n Ns\nNs -> , n NS | ε", ["`NS` has no rule\nhelp: did you mean `Ns`?"]),
        ("top -> x ex\nexp -> y", ["`ex` has no rule\nhelp: did you mean `exp`?"]),
        ("top -> exp epx\nexp -> y", ["`epx` has no rule\nhelp: did you mean `exp`?"]),
        ("cmd -> loop-cmd | show-cmd\nloop-cmd -> x", ["`show-cmd` is spelled like a rule's name, but has no rule"]),
        ("top -> str-literal | int-literal\nstr-literal -> x", []),
        ("Top -> Show\nShow -> show ID", []),
        ("%token ID /[a-z]+/\ncmd -> show ID | hide ID", []),
        ("%token id\n%left plus\nS -> S plus S | id", []),
        ("top -> term term\nter", []),
        ("<Top> ::= <expr> x\n<Expr> ::= n", ["`<expr>` has no rule\nhelp: did you mean `<Expr>`?"]),
        (
            "top -> a a_opt\na -> x",
            ["`a_opt` has no rule\nhelp: for an optional `a`, give it a rule with the alternatives `a` and empty"],
        ),
        ("<top>\n  <rest> | x\n<rest> ::= y <top>", []),
        ("number -> NUMBER", []),
        ("r100 -> t101 r101\nr101 -> t100", []),
        ("N1 -> " + " | ".join(f"T{number}" for number in range(20)), []),
        ("sum -> sun x\nsum -> y", []),
        ('call = name "(" args ")"', []),
        ("stmt -> ID ASSIGN value SEMI COMMA LP RP | if ID", []),
        ("S -> IF x THEN S | SKIP", []),
        ("names -> name names | ε", []),
    ],
)
def test_undefined_symbols(text, messages):
    assert [finding.message for finding in Document(text).findings if finding.code == "undefined-symbol"] == messages


def test_a_name_in_brackets_suggests_the_rule_without_them():
    [finding] = [f for f in Document("list ::= <x> list | y\nx ::= z").findings if f.code == "undefined-symbol"]
    assert finding.message.endswith("did you mean `x`?")


def test_a_bare_name_becomes_undefined_once_enough_keywords_are_quoted():
    before = Document('stmt = "if" cond "then" stmt | "." ;')
    assert not before.findings
    after = before.edited(before.text.replace('"."', '"skip"'))
    assert [finding.code for finding in after.findings] == ["undefined-symbol"]


def test_eof_does_not_hide_a_name_that_is_spelled_like_the_rules():
    findings = Document('program -> stmt eof\nstmt -> IDENT "=" expr | NUMBER\n').findings
    [message] = [finding.message for finding in findings if finding.code == "undefined-symbol"]
    assert "`expr`" in message


def undefined_marks(text):
    document = Document(text)
    found = [finding for finding in document.findings if finding.code == "undefined-symbol"]
    return [(text_at(document, finding.place), finding.severity) for finding in found]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("grammar T;\ns : t A B ;\nA : 'a' ;", [("t", "error"), ("B", "warning")]),
        ("parser grammar T;\ns : A ;", []),
        ("grammar T;\ns : A EOF ;\nA : DIGIT+ ;", [("DIGIT", "error")]),
        ("grammar T;\ns : (t)=> A ;\nA : 'a' ;", [("t", "error")]),
        ("grammar T;\ntokens { A= }\ns : A B ;", []),
        ("class P extends Parser;\ns : t A ;", [("t", "error")]),
        ("class P extends Parser;\ns : A ;\nclass W extends TreeParser;\nt : s ;", [("s", "error")]),
        ("%token A\n%%\ns : A B error ;", [("B", "warning")]),
        ("%%\ns : A B ;", []),
        ("%declare A\n%ignore WS\nstart: A B /x+/", [("WS", "error"), ("B", "error")]),
        ('parser P:\n token A: "a"\n rule s: A B', [("B", "error")]),
        ("%token A, C;\ns : A B ;", [("B", "error")]),
        ("%token A, C;\ns : A B D E F G B ;", [("B", "warning")]),
    ],
)
def test_a_name_is_undefined_where_the_tool_minds(text, expected):
    assert undefined_marks(text) == expected


def test_the_nearest_name_is_suggested():
    (finding,) = Document("grammar T;\ns : NUMBR ;\nNUMBER : '0'..'9'+ ;").findings
    assert finding.message.endswith("did you mean `NUMBER`?")
