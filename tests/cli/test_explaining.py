"""The examples and trees of `check`, and the constraints and chains of `analyze`."""

import re

import pytest

from tests.support.commands import json_of, run_on


def rows(result):
    return [re.split(r"\s{2,}", line.strip()) for line in result.stdout.splitlines()]


def test_check_json():
    def fields(name):
        [finding] = json_of("check", name)
        return finding["example"], finding["ambiguous"], finding["k"]

    prefix = ["if", "c", "then", "if", "c", "then", "x"]
    assert fields("dangling-else") == ({"prefix": prefix, "lookahead": "else"}, [*prefix, "else", "x"], None)
    assert fields("ll2") == ({"prefix": [], "lookahead": "a"}, None, 2)


def test_check_draws_the_two_trees_on_request():
    brief = run_on("check", "S -> S + S | a\n").stdout.splitlines()
    assert brief[0].endswith("left recursion in the operator rule `S`: `+` has no precedence")
    assert brief[3] == "    = ambiguous: `[a + a] + a` or `a + [a + a]`"
    assert not any("├─" in line for line in brief)
    full = run_on("check", "S -> S + S | a\n", "--explain").stdout.splitlines()
    assert full[:5] == brief[:5]
    assert full[5:8] == ["    = the two trees:", "      S             S", "      ├─ S          ├─ S"]


def test_what_a_search_did_not_find_is_told_on_request():
    text = "H -> a H a | b H b | ε\n"
    assert "found" not in run_on("check", text).stdout
    assert "no ambiguity was found" in run_on("check", text, "--explain").stdout
    assert "no ambiguity was found" in json_of("check", text)[0]["remark"]


def test_hints_are_counted_and_listed_on_request():
    text = "grammar T;\ns : A B | A C ;\nA : [a] ;\nB : [b] ;\nC : [c] ;\n"
    [summary] = run_on("check", text).stdout.splitlines()
    assert summary.endswith("not LL(1) (1 left to ANTLR 4) · 1 hint (--all lists the hints)")
    assert "hint[first-first-conflict]" in run_on("check", text, "--all").stdout
    [finding] = json_of("check", text)
    assert (finding["tokens"], finding["k"], len(finding["related"])) == (["A"], 2, 1)


def test_the_constraints_of_three_nullable_rules():
    assert rows(run_on("analyze", "sets", "--constraints")) == [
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
    found = json_of("analyze", "s = a? b ;\n", "--constraints")
    assert found[0] == {"constraint": "FIRST(a?) − {ε} ⊆ FIRST(s)", "rule": "s", "production": "s → a? b", "number": 1}
    assert found[2] == {"constraint": "a ∈ FIRST(a?)", "rule": "s", "production": "a? → a", "number": None}


def test_why():
    assert rows(run_on("analyze", "dangling-else", "--why", "S", "else")) == [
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
    found = json_of("analyze", "sets", "--why", rule, token)
    assert [[link["number"] for link in one["chain"]] for one in found] == numbers
    assert [one["member"] for one in found] == [*map(bool, numbers)]


@pytest.mark.parametrize(("rule", "token"), [("<s>", '"+"'), ("s", "+"), ("s", "'+'")])
def test_why_takes_a_name_without_its_quotes(rule, token):
    assert run_on("analyze", '<s> ::= "+" <s> | "x"\n', "--why", rule, token).stdout.startswith('"+" ∈ FIRST(<s>)')


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(("X", "a"), "no rule `X`"), (("S", "T"), "no token `T`"), (("S", "a", "--constraints"), "either")],
)
def test_why_refuses(arguments, cause):
    result = run_on("analyze", "sets", "--why", *arguments)
    assert (result.exit_code, cause in result.stderr) == (2, True)
