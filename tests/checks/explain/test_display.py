import re

import pytest
from hypothesis import example, given

from grammar_ls.checks.explain.display import (
    shortest_text,
    tree_lines,
    why_text,
)
from grammar_ls.checks.explain.explanations import explanations
from grammar_ls.document import Document
from grammar_ls.text.markup import Markup
from tests.support.grammars import bnf_texts, ebnf_texts
from tests.support.profiles import tries


def first(text):
    document = Document(text)
    return next(filter(None, explanations(document.analysis, document.findings)))


def test_the_chain_of_a_conflict():
    assert why_text(first("S -> B a\nB -> x A\nA -> a b | ε"), Markup(markdown=False)).splitlines() == [
        "Why a ∈ FOLLOW(A):",
        "a ∈ FOLLOW(B)           S → B a",
        "FOLLOW(B) ⊆ FOLLOW(A)   B → x A",
    ]


def test_a_long_chain_loses_its_middle():
    text = "s -> r0 | a b\n" + "".join(f"r{n} -> r{n + 1}\n" for n in range(30)) + "r30 -> a\n"
    [reason] = first(text).reasons
    assert (len(reason.chain), reason.chain[5]) == (11, ("…", "21 more steps"))


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("S -> A | B\nA -> a\nB -> a", ["S          S", "└─ A       └─ B", "   └─ a       └─ a"]),
        ("S -> a | a", ["S (alternative 1)    S (alternative 2)", "└─ a                 └─ a"]),
        (
            "s = a? a? ;",
            ["s          s", "├─ a?      ├─ a?", "│  └─ a    │  └─ ε", "└─ a?      └─ a?", "   └─ ε       └─ a"],
        ),
    ],
)
def test_two_trees_show_their_difference(text, lines):
    assert tree_lines(first(text)) == lines


def test_large_trees_show_only_where_they_differ():
    chain = "".join(f"r{n} -> r{n + 1}\n" for n in range(20))
    found = first(f"s -> go t\nt -> r0 | u\nu -> r0\n{chain}r20 -> x y\n")
    assert tree_lines(found) == ["t              t", "└─ r0 ⇒ x y    └─ u", "                  └─ r0 ⇒ x y"]
    assert not found.whole


def test_a_hover_does_not_repeat_the_message_or_its_related_places():
    assert why_text(first("S -> A | B\nA -> a\nB -> a"), Markup(markdown=False)) == ""


def test_no_token_can_close_the_markdown_fence():
    markdown = why_text(first('s = a | b ;\na = b ;\nb = "```" ;'), Markup(markdown=True))
    assert {line for line in markdown.splitlines() if line.startswith("`")} == {"````text", "````"}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("S -> a S b | A c\nA -> x y z | w", "w c"),
        ("s = a* ;", "ε"),
        ("S -> a S", None),
        ("%notation bnf\n" + "".join(f"r{n} -> r{n + 1} r{n + 1}\n" for n in range(70)), "r70 " * 40 + "…"),
    ],
)
def test_a_shortest_sentence(text, expected):
    analysis = Document(text).analysis
    assert shortest_text(analysis, analysis.cfg.rules[0]) == expected


@example("s = a? | a? ;")
@example("S -> S E | d\nE -> ε\n")
@tries(40)
@given(bnf_texts() | ebnf_texts(["S", "A"]))
def test_the_two_readings_of_any_ambiguity_differ(text):
    document = Document(text)
    for found in explanations(document.analysis, document.findings, 500):
        if found and found.trees and found.conclusion:
            readings = re.findall("`([^`]*)`", found.conclusion)
            assert len(set(readings)) == 2 or found.conclusion.endswith("has two trees")
