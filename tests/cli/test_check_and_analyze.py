import json
import subprocess
import sys

import pytest

from grammar_ls import limits
from grammar_ls.cli import main
from tests.support.commands import run


@pytest.fixture(autouse=True)
def _files(folder):
    (folder / "good.g").write_text("S -> a S | ε\n", "utf-8")
    (folder / "bad.g").write_text("# 名\n名 -> a b | a c\n", "utf-8")


def test_check_shows_the_line_with_carets_and_a_summary():
    result = run("check", "bad.g")
    lines = result.stdout.splitlines()
    assert lines[0].startswith("bad.g:2:12: error[first-first-conflict] FIRST/FIRST conflict in `名`")
    assert lines[1:3] == ["  2 | 名 -> a b | a c", "    |             ^^^"]
    assert lines[-1] == "bad.g: BNF · 1 rule · not LL(1): 1 conflict · 1 error"
    assert result.exit_code == 1


def test_colour_only_on_a_terminal():
    assert "\x1b[31m" in run("check", "bad.g", color=True).stdout
    assert "\x1b" not in run("check", "bad.g").stdout


def test_control_characters_do_not_reach_the_terminal():
    result = run("check", "-", input='S -> "\x1b[2J" a | "\x1b[2J" b', color=True)
    assert "\x1b[2J" not in result.stdout
    assert "␛[2J" in result.stdout


def test_check_json():
    [finding] = json.loads(run("check", "bad.g", "good.g", "--format", "json").stdout)
    assert {key: finding[key] for key in ("file", "code", "severity", "rule", "tokens", "range")} == {
        "file": "bad.g",
        "code": "first-first-conflict",
        "severity": "error",
        "rule": "名",
        "tokens": ["a"],
        "range": {"start": {"line": 2, "column": 12}, "end": {"line": 2, "column": 15}},
    }
    assert finding["related"][0]["range"]["start"] == {"line": 2, "column": 6}


def test_a_folder_and_standard_input():
    assert run("check", ".").stdout.endswith("2 files checked: 1 error\n")
    result = run("check", "-", input="S -> a\nT -> b\n")
    assert (result.exit_code, result.stdout.splitlines()[-1]) == (0, "<stdin>: BNF · 2 rules · LL(1) · 1 warning")


@pytest.mark.parametrize("command", ["check", "analyze"])
def test_a_missing_file_gets_one_line(command):
    result = run(command, "lost.g")
    assert (result.exit_code, result.stdout, len(result.stderr.splitlines())) == (2, "", 1)
    assert "lost.g" in result.stderr


def test_the_other_files_are_still_checked():
    result = run("check", "lost.g", "good.g")
    assert (result.exit_code, "good.g: BNF" in result.stdout) == (2, True)


def test_analyze_tables():
    result = run("analyze", "bad.g")
    rows = [line.split() for line in result.stdout.splitlines()]
    assert ["名", "no", "a", "$"] in rows
    assert ["2", "名", "→", "a", "c", "a", "a"] in rows
    assert result.exit_code == 0


def test_analyze_json():
    result = run("analyze", "-", "--format", "json", input='list = x ( "," x )* | ;')
    assert json.loads(result.stdout) == {
        "notation": "ebnf",
        "start": ["list"],
        "ll1": True,
        "rules": [
            {
                "name": "list",
                "nullable": True,
                "first": ["x"],
                "follow": ["$"],
                "alternatives": [{"symbols": ["x", '( "," x )*'], "predict": ["x"]}, {"symbols": [], "predict": ["$"]}],
            }
        ],
    }


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("S -> ab | ac", "ambiguous-notation"),
        ("<s> ::= <t> x", "undefined-symbol"),
        ("S -> a S", "unproductive-rule"),
        ("<s> ::= <a> <b> <c> <d> <e> <f> <g>", "<stdin>: and 2 more, which `grammar-ls check` lists"),
    ],
)
def test_analyze_warns_of_what_makes_its_answer_doubtful(text, warning):
    result = run("analyze", "-", input=text)
    assert (result.exit_code, warning in result.stderr) == (0, True)


def test_analyze_claims_nothing_of_a_broken_rule():
    lines = run("analyze", "-", input='s = "a" t ;\nt = ( "x" ;\n').stdout.splitlines()
    assert lines[3].split() == ["t", "?", "?", "$"]


@pytest.mark.parametrize(
    ("limit", "options", "message"),
    [
        ("PRINTED_TOKENS", [], "the sets have 4 members in all, and at most 2 are printed"),
        ("PRINTED_TOKENS", ["--format", "json"], "the sets have 4 members in all"),
        ("PRINTED_CONSTRAINTS", ["--constraints"], "over 2 constraints"),
    ],
)
def test_analyze_refuses_to_print_too_much(monkeypatch, limit, options, message):
    monkeypatch.setattr(limits, limit, 2)
    result = run("analyze", "good.g", *options)
    assert (result.exit_code, result.stdout, message in result.stderr) == (2, "", True)


def test_closed_standard_input(monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdin", None)
    with pytest.raises(SystemExit, match="2"):
        main.main(["check", "-"])
    assert capsys.readouterr().err == "Error: standard input is closed\n"


def test_check_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "grammar_ls", "check", "bad.g"]
    log = subprocess.run(command, capture_output=True, encoding="utf-8", check=False).stderr
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "click" in imported
    assert not imported & {"pygls", "lsprotocol", "jinja2", "charset_normalizer"}
