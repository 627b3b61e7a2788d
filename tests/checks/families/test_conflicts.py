import re
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grammar_ls.checks.families import conflicts
from grammar_ls.checks.verdict import verdict
from grammar_ls.document import Document
from grammar_ls.settings import Settings
from tests.support.grammars import bnf_texts, ebnf_texts
from tests.support.profiles import tries
from tests.support.reading import marks

DANGLING = "S -> if S Else | x\nElse -> ε | else S\n"
LINES = 'line = sum ";" | place "=" sum ";" ;\nsum = place { "+" place } ;\nplace = "v" { "[" sum "]" } ;\n'
LETTERS = 'top = name name ;\nname = letter { letter } ;\nletter = "a".."z" ;\n'
SETTLED = ["%greedy else\n" + DANGLING, "%backtrack line\n" + LINES, "%left +\nE -> E + E | n\n"]


@pytest.mark.parametrize("text", SETTLED)
def test_a_settled_conflict_is_a_finding_only_in_strict_mode(text):
    document = Document(text)
    assert (document.explained(), document.analysis.ll1) == ([], False)
    assert verdict(document.analysis) == verdict(document.analysis, []) == "LL(1) but for 1 settled conflict"
    strict = Document(text, settings=Settings(strict=True))
    [finding] = strict.findings
    assert (finding.severity, "note: it is settled by" in finding.message) == ("error", True)
    assert verdict(strict.analysis, strict.findings).startswith("not LL(1): 1 ")


@pytest.mark.parametrize(
    ("text", "marked"),
    [
        ("S -> id = n | id ( ) | if c | if d", ["id ( )", "if d"]),
        ("S -> E ; | id = n | ( n ) | x\nE -> id | ( E )", ["E ;"]),
        ("S -> a x | a y | a z", ["a y"]),
        ("%left +\nE -> E + E | E * E | n", ["E * E"]),
        ("%greedy a\nS -> A a A b\nA -> a | b | ε", ["b"]),
        ('%left "|"\ne = e "|" e | "|" e "|" | "n" ;', ['e "|" e']),
    ],
)
def test_each_clash_is_marked_on_the_alternative_to_blame(text, marked):
    assert [mark for _, mark in marks(text)] == marked


@pytest.mark.parametrize(
    ("text", "named", "directive"),
    [
        (DANGLING, "dangling else", "%greedy else"),
        (LINES, "share a beginning of unbounded length", "%backtrack line"),
        (LETTERS, "FIRST/FOLLOW conflict in `name`", "%lexical name"),
        ("S -> A | B\nA -> a\nB -> a\n", "FIRST/FIRST conflict", "%backtrack S"),
        ('s = k "<" n ;\nk = t ( "<" ">" )* ;\n', "FIRST/FOLLOW conflict", "%backtrack k"),
        ("s = x a* a* ;\n", "FIRST/FOLLOW conflict", "%greedy a"),
    ],
)
def test_following_the_advice_leaves_no_finding(text, named, directive):
    [finding] = Document(text).explained()
    assert named in finding.headline
    assert re.findall("`(%[^`]*)`", finding.message.splitlines()[-1]) == [directive]
    assert Document(f"{directive}\n{text}").explained() == []


def test_no_directive_is_advised_that_would_lose_sentences_or_that_the_notation_lacks():
    assert "%greedy" not in Document("Call -> go Args id\nArgs -> id Args | ε\n").explained()[0].message
    llgen = "%token IF, ELSE, X;\n%start parse, s;\ns : IF s [ ELSE s ]? | X ;\n"
    [finding] = Document(llgen).explained()
    assert finding.headline.startswith("dangling else")
    assert "%" not in finding.message


@tries(50)
@given(bnf_texts() | ebnf_texts(), st.integers(1, 70))
def test_no_first_line_is_long(text, size):
    text = re.sub(r"\b[SABCDabc]\b", lambda name: name[0] + "x" * size, text)
    assert all(len(finding.headline) <= 140 for finding in Document(text).findings)


def test_a_hint_is_kept_while_what_it_shows_is_the_same():
    words = " | ".join(f"K{number}" for number in range(30))
    before = Document(f"grammar T;\ns : w? w ;\nw : {words} ;\n")
    [old] = (finding for finding in before.findings if finding.conflict)
    after = before.edited(before.text.replace("K29", "K29 | Z"))
    [new] = (finding for finding in after.findings if finding.conflict)
    assert new.message is old.message
    assert new.conflict.tokens.bit_count() == 31


def test_among_very_many_conflicts_the_patterns_come_with_the_explanations(monkeypatch):
    expected = Document(DANGLING).explained()[0].message
    monkeypatch.setattr(conflicts, "_PATTERN_WORK", 0)
    document = Document(DANGLING)
    assert "dangling" not in document.findings[0].message
    assert conflicts.with_pattern(document.analysis, document.findings[0]).pattern.kind == "dangling else"
    assert document.explained()[0].message == expected


WORDS = " | ".join(f"K{number}" for number in range(14))
RULES = st.builds(
    "{} : {} ;\n".format,
    st.sampled_from("sabc"),
    st.lists(
        st.sampled_from(["a", "b?", "w", "w?", "c*", "K1", "K1?", "A", "'x'", "X", "Z", "|", "|"]), max_size=4
    ).map(" ".join),
)


@tries(50)
@given(st.lists(RULES, max_size=4), st.lists(st.tuples(st.integers(0, 4), RULES), max_size=4), st.booleans())
def test_kept_findings_equal_fresh_ones(rules, changes, strict):
    """With wide sets, a token that has two spellings, and hints or else errors whose patterns are left for later."""

    def text():
        return f"grammar T;\n{''.join(rules)}w : {WORDS} | c ;\nX : 'x' ;\n"

    def shown(document):
        return [(finding.message, document.grammar.span(finding.place)) for finding in document.findings]

    with patch.object(conflicts, "_PATTERN_WORK", 0):
        document = Document(text(), settings=Settings(strict=strict))
        for at, rule in changes:
            shown(document)
            rules[at : at + 1] = [rule]
            document = document.edited(text())
            assert shown(document) == shown(Document(text(), settings=document.settings))
