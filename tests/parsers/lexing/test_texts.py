"""Texts for tokens."""

import pytest

from grammar_ls.budget import Budget
from grammar_ls.document import Document
from grammar_ls.parsers.lexing.scanner import scanner_of
from grammar_ls.parsers.lexing.texts import TokenTexts
from tests.support.antlr import lexer_document, split_document


def sentence(document, keys):
    cfg = document.analysis.cfg
    return TokenTexts(scanner_of(cfg), Budget(10**6)).sentence([cfg.numbers[key] for key in keys.split()])


@pytest.mark.parametrize(
    ("document", "keys", "text"),
    [
        (Document('%token id /[a-z]+/ num /\\d+\\b/ str /"[^"]+"/\nS -> x id num str\n'), "x id num str", 'x y 1 "x"'),
        (Document("s = '<' [^>]* '>' ;\n"), '"<" ">"', "<>"),
        (lexer_document("A : 'a' ; G : [α-ω] ;"), "A G $", "aα"),
        (lexer_document("ID : [a-z]+ ; IF : 'if' ;"), "IF", None),
        (lexer_document("ID : [a-z]+ ;"), "ID ID", None),
        (
            split_document("s : .* ;", "O : '<' -> mode(M) ; T : ~'<'+ ; mode M; N : [a-z]+ ; S : ' ' -> skip ;"),
            "T O N N",
            "x < x x",
        ),
    ],
)
def test_a_sentence_scans_as_its_terminals(document, keys, text):
    assert sentence(document, keys) == text
