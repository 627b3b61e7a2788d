import json

import pytest
from click.testing import CliRunner

from grammar_ls import limits
from grammar_ls.cli import main


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(limits, "COMPARE_STEPS", 20_000)

    def run(first, second, *flags):
        (tmp_path / "a.g").write_text(first, encoding="utf-8")
        (tmp_path / "b.g").write_text(second, encoding="utf-8")
        return CliRunner().invoke(main, ["compare", "a.g", "b.g", *flags])

    return run


def test_a_difference(run):
    texts = "S -> a S | b", "S -> a S | b | b b"
    result = run(*texts)
    assert result.exit_code == 1
    assert result.stdout == (
        "The languages differ: b.g has this sentence, and a.g does not:\n\n    b b\n\n"
        "No shorter sentence tells them apart.\n"
    )
    assert json.loads(run(*texts, "--format", "json").stdout) == {
        "differ": True,
        "sentence": ["b", "b"],
        "in": "second",
        "proved": False,
        "same_up_to": 1,
        "remarks": [],
    }


def test_a_proof(run):
    result = run("S -> S a | b", 's = "b" { "a" } ;')
    assert (result.exit_code, result.stdout) == (0, "The languages of a.g and b.g are proved equal.\n")


def test_no_answer_says_how_far_it_looked(run):
    result = run("S -> i S | i S t S | x", "S -> M | U\nM -> i M t M | x\nU -> i S | i M t U")
    assert result.exit_code == 0
    assert "not proved equal.\nThey have the same sentences of up to" in result.stdout


@pytest.mark.parametrize(("text", "cause"), [('a = ( "b" ;', "a part of it cannot be read"), ("", "it has no rules")])
def test_a_file_with_no_language(run, text, cause):
    result = run("S -> a", text)
    assert (result.exit_code, result.stdout) == (2, "")
    assert f"Error: b.g: {cause}" in result.stderr
