import json

import pytest

from grammar_ls import limits
from tests.support.commands import run


@pytest.fixture
def compare(folder, monkeypatch):
    monkeypatch.setattr(limits, "COMPARE_STEPS", 20_000)

    def compare(first, second, *flags):
        (folder / "a.g").write_text(first, encoding="utf-8")
        (folder / "b.g").write_text(second, encoding="utf-8")
        return run("compare", "a.g", "b.g", *flags)

    return compare


def test_a_difference_is_shown_by_a_shortest_sentence(compare):
    texts = "S -> a S | b", "S -> a S | b | b b"
    result = compare(*texts)
    assert result.exit_code == 1
    assert result.stdout == (
        "The languages differ: b.g has this sentence, and a.g does not:\n\n    b b\n\n"
        "No shorter sentence tells them apart.\n"
    )
    assert json.loads(compare(*texts, "--format", "json").stdout) == {
        "differ": True,
        "sentence": ["b", "b"],
        "in": "second",
        "proved": False,
        "same_up_to": 1,
        "remarks": [],
    }


def test_equal_languages_are_proved_equal(compare):
    result = compare("S -> S a | b", 's = "b" { "a" } ;')
    assert (result.exit_code, result.stdout) == (0, "The languages of a.g and b.g are proved equal.\n")


def test_no_answer_says_how_far_it_looked(compare):
    result = compare("S -> i S | i S t S | x", "S -> M | U\nM -> i M t M | x\nU -> i S | i M t U")
    assert result.exit_code == 0
    assert "not proved equal.\nThey have the same sentences of up to" in result.stdout


@pytest.mark.parametrize(("text", "cause"), [('a = ( "b" ;', "a part of it cannot be read"), ("", "it has no rules")])
def test_a_file_with_no_language(compare, text, cause):
    result = compare("S -> a", text)
    assert (result.exit_code, result.stdout) == (2, "")
    assert f"Error: b.g: {cause}" in result.stderr
