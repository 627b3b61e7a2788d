import json
import os

import pytest

from tests.support.commands import run

BEFORE, AFTER = "E -> E + x | x\n", "E -> x E'\nE' -> + x E' | ε\n"


@pytest.fixture
def file(folder):
    (folder / "e.g").write_bytes(BEFORE.encode())
    return folder / "e.g"


def test_it_rewrites_in_place_and_says_what_it_did(file):
    result = run("fix", "e.g")
    assert file.read_text("utf-8") == AFTER
    assert result.stdout == "e.g: removed left recursion from `E`\ne.g: BNF · 2 rules · LL(1) · no findings\n"
    assert result.exit_code == 0
    assert run("fix", "e.g").stdout.startswith("e.g: nothing to fix\n")


def test_diff_only_shows(file):
    result = run("fix", "--diff", "e.g")
    assert result.stdout.splitlines()[3:] == ["-E -> E + x | x", "+E -> x E'", "+E' -> + x E' | ε"]
    assert file.read_text("utf-8") == BEFORE


def test_standard_input_goes_to_standard_output():
    result = run("fix", "-", input=BEFORE)
    assert result.stdout == AFTER
    assert "removed left recursion" in result.stderr


def test_json(file):
    file.write_text("E -> if E | if E else E | n\n")
    result = run("fix", "--format", "json", "e.g")
    data = json.loads(result.stdout)
    assert (data["changed"], data["ll1"], data["steps"]) == (True, False, ["left-factored `E`"])
    assert data["text"] == file.read_text("utf-8")
    assert [finding["code"] for finding in data["remaining"]] == ["first-follow-conflict"]
    assert result.exit_code == 1


@pytest.mark.parametrize("text", ["", "S -> a b | a c  # grammar-ls: ignore[first-first-conflict]\n"])
def test_there_is_nothing_to_fix_without_a_finding(file, text):
    file.write_text(text)
    assert run("fix", "e.g").stdout.startswith("e.g: nothing to fix\n")


def test_settle(file):
    file.write_text("E -> E + E | n\n")
    result = run("fix", "--settle", "e.g")
    assert file.read_text("utf-8") == "%left +\nE -> E + E | n\n"
    assert result.stdout.startswith("e.g: declared the usual precedence for `E`: `+`\n")
    assert result.exit_code == 0


def test_the_dangling_else_is_left_with_advice(file):
    file.write_text(text := "S -> if c then S Else | x\nElse -> else S | ε\n", "utf-8")
    result = run("fix", "e.g")
    assert file.read_text("utf-8") == text
    assert "nothing changed" in result.stdout
    assert "`%greedy else` settles it" in result.stdout
    assert result.exit_code == 1


@pytest.mark.parametrize("codec", ["utf-8-sig", "utf-16"])
def test_encoding_and_line_ends_stay(file, codec):
    file.write_bytes(BEFORE.replace("\n", "\r\n").encode(codec))
    run("fix", "e.g")
    assert file.read_bytes() == AFTER.replace("\n", "\r\n").encode(codec)


def test_a_code_page_without_epsilon_gets_another_empty(file):
    file.write_bytes("# Größe\nE -> E + x | x\n".encode("cp1252"))
    assert run("fix", "e.g").exit_code == 0
    assert file.read_bytes() == "# Größe\nE -> x E'\nE' -> + x E' | %empty\n".encode("cp1252")


def test_an_interrupted_write_leaves_the_old_file(file, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(os, "fsync", interrupt)
    assert run("fix", "e.g").exit_code != 0
    assert file.read_text("utf-8") == BEFORE
    assert list(file.parent.iterdir()) == [file]


def test_a_file_with_syntax_errors_is_left(file):
    file.write_text(text := BEFORE + 'T -> "x\n')
    result = run("fix", "e.g")
    assert file.read_text() == text
    assert result.stdout.startswith("e.g: the file is not rewritten while it has syntax errors\n")
    assert result.exit_code == 1


def test_a_missing_file_is_status_2(file):
    assert run("fix", "gone.g").exit_code == 2
