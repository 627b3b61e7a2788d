"""How input is split into tokens."""

import pytest

from grammar_ls.document import Document
from grammar_ls.parsers.lexing.scanner import scanner_of
from grammar_ls.parsers.result import CannotRun
from tests.support.antlr import lexer_document


def split(grammar, text):
    parse = Document(grammar).parse(text)
    return " ".join(f"{parse.cfg.spell(token.symbol)}:{token.text}" for token in parse.tokens)


NAMES = "%token name /[a-z]+/ hex /[0-9a-f]+/ num /[0-9]+/\nS -> if | name | num | hex | < | <= | =\n"


@pytest.mark.parametrize(
    ("grammar", "text", "tokens"),
    [
        (NAMES, "<=<\t=", "<=:<= <:< =:="),
        (NAMES, "if iffy", "if:if name:iffy"),
        (NAMES, "abc 12 ab1", "name:abc hex:12 hex:ab1"),
        (NAMES, "num", "name:num"),
        ("%token num /[0-9]+/\nS -> num + num\n", "1+num", "num:1 +:+ num:num"),
        ("S -> aSb | c\n", "aacbb", "a:a a:a c:c b:b b:b"),
        ("S -> a S | b\n", "a what b", "a:a …:what"),
        ("S -> a S | ε\n", "ε", ""),
        ("S -> a b $\n", "a b $", "a:a b:b"),
        ('s = "a" "\\n" "b" ;\n', "a \n b", '"a":a "\\n":\n "b":b'),
        ("%token x /a*/\nS -> x b\n", "b", "b:b"),
        ("S -> é S | b\n", "e\u0301\u200b b", "é:e\u0301 b:b"),
    ],
)
def test_splitting(grammar, text, tokens):
    assert split(grammar, text) == tokens


@pytest.mark.parametrize(
    ("grammar", "text", "accepted"),
    [
        ('s = "let" [a-z]+ ;\n', "let let", True),
        ('%skip /#.*/\ns = { "\'" [^\']* "\'" } ;\n', "'a #b' 'c' # d", True),
        ('%token id /[a-z]+/\ns = "let" id [0-9] ;\n', "let let 1", False),
    ],
)
def test_a_class_matches_wherever_it_can_come_and_keywords_stay_reserved(grammar, text, accepted):
    assert Document(grammar).parse(text).accepted == accepted


def test_a_bad_pattern_stops_a_parse():
    with pytest.raises(CannotRun, match="the pattern of `x` cannot be read"):
        Document("%token x /(/\nS -> x\n").parse("x")


@pytest.mark.parametrize(
    ("text", "names"), [("ID=ID $", ["ID", "=", "ID"]), ("ID = x", None), ("= =", None), ("IDID", None)]
)
def test_input_by_names(text, names):
    tokens = scanner_of(lexer_document("ID : [a-z]+ ; EQ : '=' ;").analysis.cfg).by_names(text)
    assert (tokens and [token.text for token in tokens]) == names


def test_a_token_that_no_rule_uses_is_named():
    scanner = scanner_of(Document("grammar T;\ns : A ;\nA : [a] ;\nB : [b]+ ;\n").analysis.cfg)
    assert [scanner.unused_token(text) for text in ("bb", "a", "c")] == ["B", None, None]
