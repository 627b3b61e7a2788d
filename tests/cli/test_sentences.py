import json

import pytest

import grammar_ls
from grammar_ls import limits
from tests.support.commands import run_on

SUMS = "%token n /[0-9]+/\nE -> T X\nX -> + T X | ε\nT -> n | ( E )\n"
ANTLR = "grammar T;\ns : 'let' ID ('=' INT)? EOF ;\nID : [a-z]+ ;\nINT : [0-9]+ ;\nWS : ' ' -> skip ;\n"


def listed(text, *flags):
    return run_on("sentences", f"{text}\n", *flags)


def test_shortest_first():
    assert listed("S -> a S b | ε", "--count", "3").stdout == "ε\na b\na a b b\n"
    assert json.loads(listed(SUMS, "--max-length", "3", "--format", "json").stdout) == [
        ["n"],
        ["(", "n", ")"],
        ["n", "+", "n"],
    ]
    assert grammar_ls.sentences(SUMS, start="X", count=2) == [(), ("+", "n")]


@pytest.mark.parametrize("flags", [[], ["--seed", "3"], ["--cover"]])
@pytest.mark.parametrize("text", [SUMS, ANTLR, "S -> a S b | ε"])
def test_each_line_is_an_input_for_parse(text, flags):
    lines = listed(text, *flags).stdout.splitlines()
    assert lines
    assert {run_on("parse", f"{text}\n", line).exit_code for line in lines} == {0}


@pytest.mark.parametrize(
    ("text", "flags", "status", "said"),
    [
        ("S -> a S", [], 0, "`S` has no sentence\n"),
        ("S -> a a", ["--max-length", "1"], 0, "`S` has no sentence of at most 1 token"),
        ("S -> a | b b", ["--cover", "--max-length", "1"], 0, "only longer sentences use some alternatives of `S`"),
        ("S -> a | b", ["--cover", "--count", "1"], 0, "1 of the 2 sentences that cover"),
        ("S -> a", ["--start", "T"], 2, "there is no rule `T`"),
        ('s = ( "a" ;', [], 2, "cannot be read"),
        ("S -> a", ["--cover", "--seed", "1"], 2, "either --cover or --seed"),
    ],
)
def test_it_says_why_there_are_fewer(text, flags, status, said):
    result = listed(text, *flags)
    assert (result.exit_code, said in result.stderr) == (status, True)


def test_past_the_limit_it_keeps_what_it_has(monkeypatch):
    monkeypatch.setattr(limits, "SENTENCE_STEPS", 500)
    result = listed("S -> a S | b S | c", "--count", "100000", "--format", "json")
    assert (result.exit_code, json.loads(result.stdout)[0]) == (2, ["c"])
    assert "at the limit of 500 steps" in result.stderr


def test_only_the_token_without_a_text_is_named():
    result = listed("grammar T;\ns : 'x' D ;\nI : [0-9]+ ;\nD : [0-9]+ ;\nW : ' ' -> skip ;\n")
    assert result.stdout == "x D\n"
    assert "no text was found for 1 sentence" in result.stderr


def test_the_help_of_a_refusal_has_its_own_line():
    result = run_on("sentences", "G28 X0 Y0\nG1 X10 Y10 F3000\nM104 S200\n")
    assert result.exit_code == 2
    assert [line.split(":")[0] for line in result.stderr.splitlines()] == ["Error", "help"]
