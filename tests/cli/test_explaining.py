import json
import re
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import given

from grammar_ls.analysis.sets.constraints import constraints
from grammar_ls.cli import main
from grammar_ls.document import Document
from grammar_ls.output.sets.constraints import memberships
from tests.support.grammars import ebnf_texts

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"


def run(command, example, *arguments, text=None):
    name = "-" if text else str(EXAMPLES / example)
    return CliRunner().invoke(main, [command, name, *arguments], input=text, catch_exceptions=False)


def rows(result):
    return [re.split(r"\s{2,}", line.strip()) for line in result.stdout.splitlines()]


def test_check_json():
    def fields(example):
        [finding] = json.loads(run("check", example, "--format", "json").stdout)
        return finding["example"], finding["ambiguous"], finding["k"]

    prefix = ["if", "c", "then", "if", "c", "then", "x"]
    assert fields("dangling-else.g") == ({"prefix": prefix, "lookahead": "else"}, [*prefix, "else", "x"], None)
    assert fields("ll2.g") == ({"prefix": [], "lookahead": "a"}, None, 2)


def test_check_draws_the_two_trees_on_request():
    brief = run("check", None, text="S -> S + S | a").stdout.splitlines()
    assert brief[0].endswith("left recursion in the operator rule `S`: `+` has no precedence")
    assert brief[3] == "    = ambiguous: `[a + a] + a` or `a + [a + a]`"
    assert not any("├─" in line for line in brief)
    full = run("check", None, "--explain", text="S -> S + S | a").stdout.splitlines()
    assert full[:5] == brief[:5]
    assert full[5:8] == ["    = the two trees:", "      S             S", "      ├─ S          ├─ S"]


def test_what_a_search_did_not_find_is_told_on_request():
    text = "H -> a H a | b H b | ε"
    assert "found" not in run("check", None, text=text).stdout
    assert "no ambiguity was found" in run("check", None, "--explain", text=text).stdout
    assert "no ambiguity was found" in json.loads(run("check", None, "--format", "json", text=text).stdout)[0]["remark"]


def test_hints_are_counted_and_listed_on_request():
    text = "grammar T;\ns : A B | A C ;\nA : [a] ;\nB : [b] ;\nC : [c] ;\n"
    [summary] = run("check", None, text=text).stdout.splitlines()
    assert summary.endswith("not LL(1) (1 left to ANTLR 4) · 1 hint (--all lists the hints)")
    assert "hint[first-first-conflict]" in run("check", None, "--all", text=text).stdout
    [finding] = json.loads(run("check", None, "--format", "json", text=text).stdout)
    assert (finding["tokens"], finding["k"], len(finding["related"])) == (["A"], 2, 1)


def test_the_constraints_of_three_nullable_rules():
    assert rows(run("analyze", "sets.g", "--constraints")) == [
        ["a ∈ FIRST(S)", "1 S → a S"],
        ["FIRST(T) ⊆ FIRST(S)", "2 S → T"],
        ["ε ∈ FIRST(S)", "2 S → T"],
        ["b ∈ FIRST(T)", "3 T → b T"],
        ["FIRST(R) ⊆ FIRST(T)", "4 T → R"],
        ["ε ∈ FIRST(T)", "4 T → R"],
        ["c ∈ FIRST(R)", "5 R → c R"],
        ["ε ∈ FIRST(R)", "6 R → ε"],
        ["$ ∈ FOLLOW(S)", "S is a start rule"],
        ["FOLLOW(S) ⊆ FOLLOW(T)", "2 S → T"],
        ["FOLLOW(T) ⊆ FOLLOW(R)", "4 T → R"],
    ]


def test_constraints_as_json_name_a_group_by_its_text():
    found = json.loads(run("analyze", None, "--constraints", "--format", "json", text="s = a? b ;").stdout)
    assert found[0] == {"constraint": "FIRST(a?) − {ε} ⊆ FIRST(s)", "rule": "s", "production": "s → a? b", "number": 1}
    assert found[2] == {"constraint": "a ∈ FIRST(a?)", "rule": "s", "production": "a? → a", "number": None}


def test_why():
    assert rows(run("analyze", "dangling-else.g", "--why", "S", "else")) == [
        ["else ∉ FIRST(S)"],
        [""],
        ["else ∈ FOLLOW(S), because"],
        ["else ∈ FIRST(Else)", "3 Else → else S"],
        ["FIRST(Else) − {ε} ⊆ FOLLOW(S)", "1 S → if c then S Else"],
    ]


@pytest.mark.parametrize(
    ("rule", "token", "numbers"),
    [("S", "c", [[5, 4, 2], []]), ("R", "$", [[], [None, 2, 4]]), ("T", "ε", [[6, 4]])],
)
def test_why_as_json(rule, token, numbers):
    found = json.loads(run("analyze", "sets.g", "--why", rule, token, "--format", "json").stdout)
    assert [[link["number"] for link in one["chain"]] for one in found] == numbers
    assert [one["member"] for one in found] == [*map(bool, numbers)]


@pytest.mark.parametrize(("rule", "token"), [("<s>", '"+"'), ("s", "+"), ("s", "'+'")])
def test_why_takes_a_name_without_its_quotes(rule, token):
    assert run("analyze", None, "--why", rule, token, text='<s> ::= "+" <s> | "x"').stdout.startswith(
        '"+" ∈ FIRST(<s>)'
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(("X", "a"), "no rule `X`"), (("S", "T"), "no token `T`"), (("S", "a", "--constraints"), "either")],
)
def test_why_refuses(arguments, cause):
    result = run("analyze", "sets.g", "--why", *arguments)
    assert (result.exit_code, cause in result.stderr) == (2, True)


@given(ebnf_texts(names=["S", "A", "B"]))
def test_the_sets_are_the_least_solution_of_the_constraints_and_each_chain_is_made_of_them(text):
    sets = Document(text).analysis.sets
    cfg, listed = sets.cfg, set(constraints(sets))
    solution = {(name, symbol): 0 for name in ("FIRST", "FOLLOW") for symbol in cfg.nonterminals}
    for _ in solution:
        for source, other, name, symbol, _ in listed:
            solution[name, symbol] |= cfg.bits[other] if source in ("token", "empty") else solution[source, other]
    for rule in cfg.nonterminals:
        assert (solution["FIRST", rule], solution["FOLLOW", rule]) == (sets.first[rule], sets.follow[rule])
    for found in [found for rule in cfg.rules for token in cfg.terminals for found in memberships(sets, rule, token)]:
        assert bool(found.chain) == bool(solution[found.name, found.rule] & cfg.bits[found.token])
        assert listed.issuperset(found.chain)
        holders = [("token", found.token), *(link[2:4] for link in found.chain)]
        assert [link[:2] for link in found.chain] == holders[:-1]
        assert not found.chain or holders[-1] == (found.name, found.rule)
