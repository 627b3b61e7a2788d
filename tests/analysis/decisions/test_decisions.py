"""What precedence, `%greedy` and `%backtrack` settle."""

import pytest

from grammar_ls.analysis.decisions.decisions import decisions_of
from grammar_ls.analysis.decisions.patterns import (
    DANGLING_ELSE,
    OPERATOR_RULE,
    UNBOUNDED_PREFIX,
    conflict_pattern,
    recursion_pattern,
)
from grammar_ls.document import Document


def decisions(text):
    return decisions_of(Document(text).analysis)


def operators(text):
    found = decisions(text)
    (rule,) = found.operator_rules.values()
    return [
        (own.kind, " ".join(found.cfg.spell_set(own.signs)), own.level and own.level.rank) for own in rule.operators
    ]


def test_each_kind_of_operator():
    assert operators(
        "%left +\n%right :\nE -> E + E | - E | E ! | E ? E : E | E ( E ) | E [ E ] | E E | id = E | n\n"
    ) == [
        ("binary", "+", 1),
        ("prefix", "-", None),
        ("postfix", "!", None),
        ("ternary", "?", None),
        ("call", "(", None),
        ("index", "[", None),
        ("juxtaposition", "- id n", None),
        ("prefix", "=", None),
    ]


@pytest.mark.parametrize(
    "rules",
    [
        'e = e "*" e | e "+" e | "n" ;',
        'e = e ( "*" | "+" ) e | "n" ;',
        'e = e op e | "n" ; op = "*" | "+" ;',
        'e = binary | "n" ; binary = e op e ; op = "*" | "+" ;',
        'e = e ( "*" e | "+" e ) | "n" ;',
        'e = e [ "*" e ] | e ( "+" e )* | "n" ;',
        'e = e "*" right | e tail | "n" ; right = e ; tail = "+" e ;',
    ],
)
def test_every_way_to_write_an_operator_rule_gives_the_same_operators(rules):
    text = f'%notation ebnf\n%left "+"\n%left "*"\n{rules}\n'
    assert operators(text) == [("binary", '"*"', 2), ("binary", '"+"', 1)]
    assert decisions(text).decided
    assert not decisions(text).idle
    assert not decisions(text.replace('%left "*"\n', "")).decided


@pytest.mark.parametrize(
    "text",
    [
        "A -> B A x | y\nB -> b | ε\n",
        "A -> A x | B y | a\nB -> B z | A w\n",
        "A -> A A | ε\n",
        "A -> A x\n",
    ],
)
def test_other_left_recursion_is_no_operator_rule(text):
    found = decisions(f"%left x y z w\n{text}")
    assert not found.operator_rules
    assert found.open_cycles


@pytest.mark.parametrize(
    ("text", "kind", "tokens", "remedy"),
    [
        ("%left .\nE -> E . id | E . id ( ) | id\n", "first-first-conflict", ["."], "%backtrack E"),
        ("%left +\nS -> E + x\nE -> E + E | n\n", "first-follow-conflict", ["+"], "%greedy +"),
        ("%left !\nE -> P | id\nP -> E ! | id ?\n", "first-first-conflict", ["id"], "%backtrack E"),
        (
            "%left ( +\nS -> Call\nCall -> E ( )\nE -> Call | E + E | id\n",
            "first-follow-conflict",
            ["("],
            "%backtrack E",
        ),
    ],
)
def test_conflicts_that_left_recursion_hid(text, kind, tokens, remedy):
    found = decisions(text)
    assert [(own.kind, found.cfg.spell_set(own.tokens)) for own in found.open_hidden] == [(kind, tokens)]
    assert decisions(f"{remedy}\n{text}").decided


def test_greedy_settles_first_follow_conflicts_on_its_tokens_only():
    found = decisions("%greedy a x\nS -> T T | x y | x z\nT -> a | b | ε\n")
    left = {
        found.cfg.spell(c.symbol): found.cfg.spell_set(c.tokens) for own in found.open_conflicts.values() for c in own
    }
    assert left == {"S": ["x"], "T": ["b"]}
    assert [directive.symbol.text for _, directive in found.idle] == ["x"]


def test_each_settled_conflict_names_its_directive_and_its_winner():
    found = decisions("%greedy else\n%backtrack A B\nS -> if S Else | A\nElse -> ε | else S\nA -> x | x B\nB -> y\n")
    assert {found.cfg.spell(symbol): found.describe(by) for symbol, by in found.settled} == {
        "Else": "`%greedy else`",
        "A": "`%backtrack A`",
    }
    assert [directive.symbol.text for _, directive in found.idle] == ["B"]
    numbers = found.cfg.numbers
    assert found.winner(numbers["Else"], numbers["else"])[0] == 1
    assert found.winner(numbers["A"], numbers["x"])[0] is None


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("S -> if c S | if c S else S | x\n", DANGLING_ELSE),
        ("S -> A | B | x\nA -> if S\nB -> if S else S\n", DANGLING_ELSE),
        ("S -> if S Else | x\nElse -> else S | ε\n", DANGLING_ELSE),
        ('s = i | "x" ; i = "if" s [ "else" s ] ;', DANGLING_ELSE),
        ('s = p "=" | p ";" ; p = "v" { "." "v" } ;', UNBOUNDED_PREFIX),
        ('s = "v" { "." "v" } "=" | e ; e = "v" { "." "v" } ;', UNBOUNDED_PREFIX),
        ('e = e ( "^" e )* | "n" ;', OPERATOR_RULE),
        ("S -> id = n | E\nE -> id ( E )\n", None),
        ("S -> a b | a b c\n", None),
        ("S -> A a\nA -> a | ε\n", None),
    ],
)
def test_patterns_of_conflicts(text, kind):
    found = decisions(text)
    patterns = [conflict_pattern(found, conflict) for own in found.conflicts.values() for conflict in own]
    assert [pattern and pattern.kind for pattern in patterns] == [kind]


def test_a_list_is_not_called_an_operator_rule():
    for text, named in [("E -> E + E | n\n", True), ("E -> E + n | n\n", False)]:
        found = decisions(text)
        assert bool(recursion_pattern(found, found.cfg.start[0])) == named


@pytest.mark.parametrize(("helpers", "found"), [(40, 1), (60, 0)])
def test_a_long_cycle_is_no_operator_rule(helpers, found):
    text = "".join(f"r{n} -> r{n + 1} x | t{n}\n" for n in range(helpers)) + f"r{helpers} -> r0 z\n"
    assert len(decisions(text).operator_rules) == found
