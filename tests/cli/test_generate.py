import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from grammar_ls import limits
from tests.support.commands import run, run_on
from tests.support.project import EXAMPLES

EXPRESSIONS = str(EXAMPLES / "expressions.g")


def test_generate_writes_a_program(tmp_path):
    path = tmp_path / "sums.py"
    assert run_on("generate", "expressions", "-o", str(path), "--start", "F").output == ""
    done = subprocess.run([sys.executable, "-I", "-S", path], input="42", capture_output=True, text=True, check=True)
    assert done.stdout == "F\n  id '42'\n"


def test_generate_shows_why_it_refuses(tmp_path):
    result = run_on("generate", "dangling-else", "-o", str(tmp_path / "out.py"))
    assert (result.exit_code, result.stdout, list(tmp_path.iterdir())) == (1, "", [])
    assert "dangling else" in result.stderr
    assert "fix --settle" in result.stderr


def test_generate_spares_the_grammar(tmp_path):
    path = shutil.copy(EXPRESSIONS, tmp_path)
    result = run("generate", path, "-o", path)
    assert result.exit_code == 2
    assert Path(path).read_bytes() == Path(EXPRESSIONS).read_bytes()


@pytest.mark.parametrize("style", ["descent", "table"])
def test_generate_refuses_a_parser_that_is_too_large(style, monkeypatch):
    monkeypatch.setattr(limits, "GENERATED_TOKENS", 2)
    result = run_on("generate", "expressions", "--style", style)
    assert (result.exit_code, result.stdout, "too large" in result.stderr) == (2, "", True)


def test_generate_warns_of_a_lost_sentence():
    result = run_on("generate", "%greedy id\nCall -> go Args id\nArgs -> id Args | ε\n")
    assert result.exit_code == 0
    assert "line 1: lost-sentence" in result.stderr
    assert "go id" in result.stderr


def test_generate_shows_only_what_is_not_settled():
    result = run_on("generate", "%left +\nE -> E + E | n | n !\n")
    assert result.exit_code == 1
    assert "first-first-conflict" in result.stderr
    assert "left-recursion" not in result.stderr
