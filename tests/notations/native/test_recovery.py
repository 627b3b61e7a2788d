import pytest

from grammar_ls.document import Document
from tests.support.reading import marks

AROUND = 'top = pair "." last ;\n{}\nkey = "k" ;\nlast = "!" | "!" "!" ;\n'


@pytest.mark.parametrize(
    ("broken", "marked", "said"),
    [
        ('pair = key "= ;', '"= ;', 'expected `"`'),
        ('pair = "= key ;', '"= key ;', 'expected `"`'),
        ('pair = ( key "="', "(", "expected `)` before the end of the rule"),
        ("pair = [ key ) ;", "[", "expected `]`, but found `)`"),
        ("pair = key ) ;", ")", "closes nothing"),
        ("pair = * key ;", "*", "must follow a symbol or group"),
        ("pair = key /* open", "/* open", "expected `*/`"),
        ('pair = key "z".."a" ;', '"z".."a"', "expected a range"),
        ("pair = key ; key", "; key", "ends the rule"),
        ("pair key", "key", "expected `=` after `pair`"),
        ("pair : key ;", ":", "one arrow"),
    ],
)
def test_a_broken_rule_costs_only_itself(broken, marked, said):
    text = AROUND.format(broken)
    assert marks(text) == [("syntax-error", marked), ("first-first-conflict", '"!" "!"')]
    document = Document(text)
    assert said in document.findings[0].message
    assert list(document.grammar.rules) == ["top", "pair", "key", "last"]
    assert not document.analysis.ll1


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Expr", "expected a rule"),
        ("| a", "belongs to no rule"),
        ("a B -> c", "left side is one name"),
        ("A+ -> c", "a name cannot hold this sign"),
        ("S -> a A\nA= -> c", "a name cannot hold this sign"),
        ("S -> a\n}", "expected a rule here"),
        ("ε -> a", "cannot name a rule"),
        ("%tokne a\nS -> a", "is not a directive"),
        ("S -> a\n%union a", "is not a directive"),
        ("%start\nS -> a", "expected a rule's name"),
        ("%notation wirth\nS -> a", "expected `bnf`, `compact` or `ebnf`"),
        ("%token /a/\nS -> +", "name before this pattern"),
        ("%accept(S a\nS -> a", "expected a rule's name and `)`"),
    ],
)
def test_the_message_names_the_cause(text, said):
    [finding] = Document(text).findings
    assert finding.code == "syntax-error"
    assert said in finding.message


@pytest.mark.parametrize(
    "body",
    ["(" * 101 + '"+"' + ")" * 101, '"+"' + "?" * 101, "(" * 10_000 + '"+"'],
    ids=["groups", "options", "unclosed"],
)
def test_limits_cost_only_the_rule(body):
    assert [code for code, _ in marks(f'a = b {body} ;\nb = "-" | "-" b ;')] == [
        "limit-exceeded",
        "first-first-conflict",
    ]


def test_nesting_up_to_the_limit_is_read():
    assert marks("a = " + '( "+" ' * 100 + ")?" * 100) == []


@pytest.mark.parametrize("text", ["", "\n \n", "# only a comment\n"])
def test_an_empty_file_gets_nothing(text):
    assert marks(text) == []


@pytest.mark.parametrize(
    ("text", "code"), [("Top -> \n'", "syntax-error"), ("Top -> x\n%token ''c\n", "undefined-symbol")]
)
def test_a_quote_with_nothing_in_it(text, code):
    assert [finding.code for finding in Document(text).findings] == [code]


def test_a_half_typed_rule_brings_no_findings_in_others():
    typed = 'term = "n" | "(" sum ")" ;'
    others = 'top = { a b sum ";" } ;\nsum = term { term "+" } "=" ;\na = "a" ;\nb = "b" ;\n'
    for length in range(1, len(typed)):
        assert {finding.rule for finding in Document(others + typed[:length]).findings} <= {"term", typed[:length]}
