"""A generated scanner gives the tokens that `parse` does."""

import re
from collections import namedtuple
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grammar_ls.analysis.cfg import UNKNOWN
from grammar_ls.budget import Budget
from grammar_ls.codegen.scanner import scanner_source
from grammar_ls.document import Document
from grammar_ls.parsers.lexing.scanner import scanner_of
from grammar_ls.parsers.result import CannotRun
from tests.support.antlr import lexer_document, split_document
from tests.support.profiles import tries


@cache
def generated(document):
    cfg = document.analysis.cfg
    source, warnings = scanner_source(cfg, lambda symbol: repr(cfg.keys[symbol]), None)
    module = {"re": re, "END": "$", "Token": namedtuple("Token", "kind text line column")}
    exec(source, module)
    return module, warnings


def form(document):
    module, _ = generated(document)
    return "combined" if "TOKEN" in module else "table" if "STATES" in module else "longest"


def assert_same_tokens(document, text):
    cfg, found = document.analysis.cfg, generated(document)[0]["scan"](text)
    tokens = scanner_of(cfg).scan(text, Budget(10**7))
    known = [token for token in tokens if token.symbol != UNKNOWN]
    places = [(text.count("\n", 0, token.start) + 1, token.start - text.rfind("\n", 0, token.start)) for token in known]
    assert found[: len(known)] == [(cfg.keys[t.symbol], t.text, *place) for t, place in zip(known, places, strict=True)]
    assert (found[len(known)].kind == "$") == (known == tokens)


CASES = [
    ("combined", Document("%token ID /[ab]+/ N /-?1+/\nS -> ID | N | ab | '-' | '<' | '<-' | 'a<'\n")),
    ("combined", lexer_document("I : '1'+ ; F : '1'+ '-' '1'+ ; C : '<' .*? '>' -> skip ; W : [ \\n] -> skip ;")),
    ("combined", lexer_document("A : 'a' | 'a<' ; B : 'b' -> type(A) ;")),
    ("combined", lexer_document("K : 'ab' ; ID : [ab]+ ; L : 'ba' ;", "options { caseInsensitive = true; }")),
    ("longest", Document("%token X /[ab]+/ Y /[a1]+/\nS -> X | Y | ab\n")),
    ("table", lexer_document("A : 'a'? ('ab')? 'b'? '<'? ; B : 'b' 'b' EOF ;")),
    (
        "table",
        split_document(
            "s : .* ;", "O : '<' -> more, pushMode(M) ; T : ~'<'+ ; mode M; C : '>' -> popMode ; I : . -> more ;"
        ),
    ),
]


@pytest.mark.parametrize(("expected", "document"), CASES)
def test_each_lexer_gets_the_simplest_scanner_that_fits(expected, document):
    assert form(document) == expected


@tries(33)
@given(st.sampled_from(CASES), st.text("abA1-<> \n", max_size=12))
def test_each_form_agrees(case, text):
    assert_same_tokens(case[1], text)


bodies = st.recursive(
    st.sampled_from(["'a'", "'b'", "'ab'", "[ab]", "~'a'", "."]),
    lambda inner: st.one_of(
        st.builds("{} {}".format, inner, inner),
        st.builds("({} | {})".format, inner, inner),
        st.builds("({}){} 'b'".format, inner, st.sampled_from(["?", "*", "+", "*?", "+?"])),
        st.builds("'a' ({}){}".format, inner, st.sampled_from(["?", "*"])),
    ),
    max_leaves=4,
)


@tries(33)
@given(st.lists(bodies, min_size=1, max_size=3), st.lists(st.text("abc", max_size=8), min_size=5, max_size=5))
def test_any_lexer_agrees(rules, texts):
    document = lexer_document(" ".join(f"T{number} : {body} ;" for number, body in enumerate(rules)))
    for text in texts:
        assert_same_tokens(document, text)


IN_CONTEXT = [
    Document("""%skip /#[^\\n]*/\ns = { "ab" [a-b]+ ";" | "'" [^']* "'" } ;\n"""),
    Document("%token ID /[a-b]+/\ns = ID { ';' [a-b] | \"'\" ID } ;\n"),
]


@tries(33)
@given(st.sampled_from(IN_CONTEXT), st.lists(st.sampled_from(["ab", "a", "ab;", ";", "'", " ", "#", "\n"]), max_size=8))
def test_a_scanner_that_follows_the_grammar_agrees(document, parts):
    (module, warnings), parse = generated(document), document.parse("".join(parts))
    count = parse.failure.at if parse.failure else len(parse.tokens)
    found = [(token.kind, token.text) for token in module["scan"](parse.text)]
    assert found[:count] == [(parse.cfg.keys[token.symbol], token.text) for token in parse.tokens[:count]]
    assert (found[count][0] == "$", warnings) == (count == len(parse.tokens), [])


def test_the_table_reads_unclosed_comments_in_linear_time():
    class Counted(str):
        reads = 0

        def __getitem__(self, index):
            Counted.reads += 1
            return super().__getitem__(index)

    document = split_document("s : .* ;", "C : '/*' ~'!'*? '*/' ; M : '<' -> pushMode(M) ; A : . ; mode M; B : . ;")
    assert form(document) == "table"
    reads = []
    for count in (100, 1_000):
        Counted.reads = 0
        generated(document)[0]["scan"](Counted("/* a " * count))
        reads.append(Counted.reads)
    assert reads[1] < 12 * reads[0]
    assert_same_tokens(document, ("/* a " * 30 + "!" + "/* a " * 30 + "*/") * 2)


def test_a_rule_that_nests_is_refused_by_name():
    with pytest.raises(CannotRun, match="cannot match `NOTE`, because it nests"):
        generated(lexer_document("NOTE : '{' (NOTE | .)*? '}' -> skip ;"))


def test_modes_that_lead_to_one_another_end_in_an_unknown_token():
    module, _ = generated(
        split_document("s : A* ;", "A : 'a' ; IN : -> pushMode(M), skip ; mode M; OUT : -> popMode, skip ;")
    )
    assert [token.kind for token in module["scan"]("ab")] == ["A", "", "$"]


def test_code_that_is_not_run_is_a_warning():
    assert ["is not run" in warning for warning in generated(lexer_document("A : 'a' {emit();} ;"))[1]] == [True]
