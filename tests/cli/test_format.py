import os
import subprocess
from functools import partial
from pathlib import Path

import pytest

from tests.support.commands import run
from tests.support.system import needs, on_posix

UNTIDY, TIDY = "S->a|b\n", "S -> a | b\n"


run_format = partial(run, "format")


@pytest.fixture(autouse=True)
def _files(folder):
    Path("untidy.g").write_bytes(UNTIDY.encode())
    Path("tidy.g").write_bytes(TIDY.encode())


def test_a_folder_is_formatted_and_other_tools_files_are_left_alone():
    Path("antlr.g").write_text("grammar G;\na:'b';\n")
    untouched = Path("tidy.g").stat().st_ino
    result = run_format(".")
    assert result.stderr.splitlines() == [
        "antlr.g: left alone: this file is written for ANTLR 3, and only BNF, compact BNF and EBNF are formatted",
        "untidy.g: formatted",
        "1 file left alone, 1 file unchanged, 1 file formatted",
    ]
    assert (result.exit_code, Path("untidy.g").read_text(), Path("tidy.g").stat().st_ino) == (0, TIDY, untouched)
    assert Path("antlr.g").read_text() == "grammar G;\na:'b';\n"


def test_check_and_diff_write_nothing():
    assert [run_format("--check", name).exit_code for name in ("tidy.g", "untidy.g")] == [0, 1]
    result = run_format("--diff", "untidy.g")
    assert (result.exit_code, result.stdout) == (0, f"--- untidy.g\n+++ untidy.g\n@@ -1,1 +1,1 @@\n-{UNTIDY}+{TIDY}")
    assert run_format("--diff", "--check", "untidy.g").exit_code == 1
    assert Path("untidy.g").read_text() == UNTIDY


def test_standard_input_always_comes_back():
    assert [run_format("-", input=text).output for text in (UNTIDY, TIDY)] == [TIDY, TIDY]
    assert run_format("-", input="grammar G;\na:'b';\n").stdout == "grammar G;\na:'b';\n"
    result = run_format("--check", "-", input=UNTIDY)
    assert (result.exit_code, result.stdout) == (1, "")


def test_a_broken_rule_is_named():
    result = run_format("-", input='S->T\nT->"a\n')
    assert (result.exit_code, result.stdout) == (0, 'S -> T\nT->"a\n')
    assert result.stderr.startswith("<stdin>:2: left as it is: this quote is not closed")


def test_an_unreadable_file_does_not_stop_the_others():
    result = run_format("missing.g", "untidy.g")
    assert (result.exit_code, Path("untidy.g").read_text()) == (2, TIDY)
    assert "missing.g: no such file" in result.stderr


SAVED = [("utf-8-sig", "ε"), ("utf-16", "ε"), ("cp1252", "café"), ("gb18030", "语法规则")]


@pytest.mark.parametrize(("codec", "word"), SAVED)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_bytes_are_written_back_as_found(codec, word, newline):
    before, after = (
        text.replace("\n", newline).encode(codec) for text in (f"S->a\n|{word}\n", f"S -> a\n   | {word}\n")
    )
    Path("x.g").write_bytes(before)
    assert run_format("-", input=before).stdout_bytes == after
    run_format("x.g")
    assert Path("x.g").read_bytes() == after


def test_bytes_that_would_be_lost_are_not_rewritten():
    data = "S→a|ε # ".encode() + b"\xff\n"
    Path("x.g").write_bytes(data)
    result = run_format("x.g")
    assert (result.exit_code, Path("x.g").read_bytes()) == (2, data)
    assert "x.g: not rewritten, because some of its bytes are not valid utf-8" in result.stderr


@needs("patch")
@pytest.mark.parametrize(("codec", "word"), [SAVED[0], *SAVED[2:]])
def test_patch_takes_the_diff(codec, word):
    data = (f"S->{word}\r\n\r\n" + "T -> a\r\n" * 9 + "U->b").encode(codec)
    Path("x.g").write_bytes(data)
    subprocess.run(["patch", "--binary", "-s", "x.g"], input=run_format("--diff", "x.g").stdout_bytes, check=True)
    assert Path("x.g").read_bytes() == run_format("-", input=data).stdout_bytes != data


@pytest.mark.parametrize(("stop", "status"), [(KeyboardInterrupt(), 1), (OSError(28, "No space left on device"), 2)])
def test_an_interrupted_write_leaves_the_old_file_and_nothing_else(monkeypatch, stop, status):
    def fsync(_):
        raise stop

    monkeypatch.setattr(os, "fsync", fsync)
    assert run_format("untidy.g").exit_code == status
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"tidy.g": TIDY, "untidy.g": UNTIDY}


@on_posix
def test_links_and_permissions_survive():
    Path("untidy.g").chmod(0o640)
    Path("link.g").symlink_to("untidy.g")
    run_format("link.g")
    assert Path("link.g").is_symlink()
    assert (Path("untidy.g").read_text(), Path("untidy.g").stat().st_mode & 0o777) == (TIDY, 0o640)
