from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grammar_ls.checks.families.lost_sentences import lost_sentences
from grammar_ls.document import Document
from grammar_ls.settings import Settings
from tests.support.derivations import Enumeration
from tests.support.grammars import bnf_texts, ebnf_texts
from tests.support.profiles import tries
from tests.support.reading import text_at

GREEDY = "%greedy id\nCall -> go Args id\nArgs -> id Args | ε\n"
IGNORE = "# grammar-ls: ignore[first-first-conflict]"


def lost(text, **options):
    """What each finding marks, and its sentence."""
    document = Document(text, settings=Settings(**options))
    found = [finding for finding in document.explained() if finding.code == "lost-sentence"]
    return [(text_at(document, finding.place), " ".join(finding.tokens)) for finding in found]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (GREEDY, [("id", "go id")]),
        ("%greedy else id\nS -> if S E | x A id\nE -> else S | ε\nA -> id | ε\n", [("id", "x id")]),
        (f"S -> if S | if S else S | x  {IGNORE}\n", [(IGNORE, "if x else x")]),
        (f"T -> go S\n{IGNORE}\nS -> a b | a c\n", [(IGNORE, "go a c")]),
        ("%backtrack A\nS -> A b\nA -> a | a b\n", [("A", "a b")]),
        ('%left "|"\n%greedy "|"\ne = e "|" e | "|" e "|" | "n" ;\n', [('"|"', '"|" "n" "|"')]),
        # Only the second of the two places that the token comes from loses anything.
        (
            "%greedy else\nT -> S | far far far S else !\nS -> if S E | x\nE -> else S | ε\n",
            [("else", "far far far if x else !")],
        ),
        # An open conflict elsewhere does not hide a loss.
        (GREEDY + "Call -> a b | a c\n", [("id", "go id")]),
    ],
)
def test_a_loss_is_shown_at_its_cause(text, expected):
    assert lost(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "%greedy else\nS -> if S Else | x\nElse -> ε | else S\n",
        "S -> if S Else | x\nElse -> else S | ε  # grammar-ls: ignore[first-follow-conflict]\n",
        "%nonassoc <\n%left +\n%right -\nE -> E < E | E + E | - E | ( E ) | n\n",
        "%backtrack S\nS -> E ; | v = E ;\nE -> v | n\n",
        # The loss is the open conflict's, which has its own finding.
        "%greedy else\nS -> if C S Else | x\nElse -> ε | else S\nC -> a | a b\n",
        # ANTLR 4 looks further ahead, so the comment only silences a hint.
        "grammar T;\ns : A B | A C ; // grammar-ls: ignore[first-first-conflict]\nA : [a] ; B : [b] ; C : [c] ;\n",
    ],
)
def test_a_decision_that_loses_no_sentence_has_no_finding(text):
    assert lost(text) == []


def test_the_message_names_the_decision_the_sentence_and_the_choice():
    [finding] = Document(GREEDY).explained()
    assert (finding.severity, finding.rule) == ("warning", "Args")
    assert finding.message.splitlines()[:3] == [
        "lost sentence: `%greedy id` makes the parser reject `go id`",
        "example: `go • id` is a sentence of the grammar (the choice is at •)",
        "note: there the parser takes `id Args`, but the sentence takes `ε`",
    ]


def test_the_first_findings_wait_for_no_search():
    assert Document(GREEDY).findings == []
    assert lost_sentences(Document(GREEDY).analysis, steps=0) == []


def test_it_can_be_silenced():
    assert lost(GREEDY, severity={"lost-sentence": "off"}) == []
    assert lost(GREEDY.replace("id\n", "id  # grammar-ls: ignore[lost-sentence]\n", 1)) == []


def decided(text, how):
    """The grammar with all its conflicts decided in one way."""
    names = [line.split()[0] for line in text.splitlines() if not line.startswith("%")]
    comment = "  # grammar-ls: ignore[first-first-conflict, first-follow-conflict, nullable-ambiguity]\n"
    if how == "backtrack":
        return f"{text}%backtrack {' '.join(names)}\n"
    return "".join(line + ("\n" if line[0] == "%" else comment) for line in text.splitlines()) + "%greedy a b\n" * how


@tries(50)
@given(bnf_texts(list("SAB"), "ab") | ebnf_texts(["S", "A"], "ab"), st.sampled_from([0, 1, "backtrack"]))
def test_each_lost_sentence_is_lost_and_no_short_one_is_missed(text, how):
    document = Document(decided(text, how))
    analysis, cfg = document.analysis, document.analysis.cfg
    if analysis.sets.cycles or any(finding.conflict for finding in document.findings):
        return
    found = [finding.tokens for finding in lost_sentences(analysis)]
    counts = Enumeration(cfg).counts(min(max([3, *map(len, found)]), 6))[cfg.start[0]]
    sentences = {tuple(map(cfg.spell, sentence)) for sentence in counts}

    def accepts(words):
        return document.parse(" ".join(words), "descent").accepted

    for words in found:
        assert words in sentences or (len(words) > 6 and document.parse(" ".join(words), "general").accepted)
        assert not accepts(words)
    short = (words for size in range(3) for words in product("ab", repeat=size) if words in sentences)
    assert found or all(map(accepts, short))
