"""`check` with a settings file, and its output for GitHub and SARIF."""

import json
import os
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest

from grammar_ls.checks.families import CODES
from tests.support.commands import run
from tests.support.system import on_posix

CONFLICT = '# 𝔾\n𝔾 -> "%{" b | "%{" c\n'


check = partial(run, "check")


@pytest.fixture(autouse=True)
def _files(folder):
    Path("sub").mkdir()
    Path("sub/a, b.g").write_text(CONFLICT, "utf-8")


def severities(result):
    return [finding["severity"] for finding in json.loads(result.stdout)]


def test_the_nearest_settings_file_holds():
    Path("grammar-ls.toml").write_text('severity.first-first-conflict = "warning"')
    result = check("sub", "-", "--format=json", input=CONFLICT)
    assert (result.exit_code, severities(result)) == (0, ["warning", "warning"])
    Path("sub/grammar-ls.toml").write_text("")
    assert severities(check("sub", "-", "--format=json", input=CONFLICT)) == ["error", "warning"]


def test_strict_and_encoding_come_from_the_file_and_flags_win():
    Path("x.g").write_bytes("grammar X;\ns : 'é' 'a' | 'é' 'b' ;\n".encode("cp1252"))
    Path("grammar-ls.toml").write_text('strict = false\nencoding = "cp1251"')
    [finding] = json.loads(check("x.g", "--format=json").stdout)
    assert (finding["severity"], finding["tokens"]) == ("hint", ["'й'"])
    [finding] = json.loads(check("x.g", "--format=json", "--strict", "--encoding=cp1252").stdout)
    assert (finding["severity"], finding["tokens"]) == ("error", ["'é'"])
    Path("grammar-ls.toml").write_text("strict = true")
    assert severities(check("x.g", "--format=json")) == ["error"]


def test_a_wrong_settings_file_fails_the_run_and_is_told_once():
    Path("sub/other.g").touch()
    Path("grammar-ls.toml").write_text("strikt = true\nhints = 0")
    result = check("sub")
    assert (result.exit_code, result.stderr.count("\n")) == (2, 1)
    assert "grammar-ls.toml: unknown setting `strikt`; did you mean `strict`?; also `hints` must" in result.stderr


def test_toml_is_not_imported_without_a_file():
    code = "import sys; from grammar_ls.cli import main; main(['check', '-'], standalone_mode=False)"
    code = f"import atexit, sys; atexit.register(lambda: print('tomllib' in sys.modules)); {code}"
    result = subprocess.run([sys.executable, "-c", code], input=b"S -> a", capture_output=True, check=True)
    assert result.stdout.split()[-1] == b"False"


def test_github():
    result = check("sub", "--format=github")
    command, summary = result.stdout.splitlines()
    _, properties, message = command.split("::", 2)
    assert properties == (
        "error file=sub/a%2C b.g,line=2,endLine=2,col=15,endColumn=21,title=grammar-ls%3A first-first-conflict"
    )
    assert 'FIRST/FIRST conflict in `𝔾`: `"%25{" b`' in message.split("%0A")[0]
    assert message.split("%0A")[1].startswith("example: ")
    assert "%0Asub/a, b.g:2:6: " in message.replace("\\", "/")
    assert (result.exit_code, summary) == (1, "1 file checked: 1 error")


def test_github_counts_paths_from_the_workspace_and_gives_no_columns_across_lines(monkeypatch):
    monkeypatch.setenv("GITHUB_WORKSPACE", str(Path.cwd()))
    monkeypatch.chdir("sub")
    Path("x.g").write_text("S -> a b | a\n  b\n")
    assert check("x.g", "--format=github").stdout.startswith("::warning file=sub/x.g,line=1,endLine=2,title=")


def test_sarif():
    result = check("sub", "missing.g", "--format=sarif")
    log = json.loads(result.stdout)
    [one] = log["runs"]
    assert (log["version"], one["columnKind"], result.exit_code) == ("2.1.0", "unicodeCodePoints", 2)
    rules = one["tool"]["driver"]["rules"]
    assert [rule["id"] for rule in rules] == list(CODES)
    assert {rule["defaultConfiguration"]["level"] for rule in rules} == {"error", "warning", "note"}
    [found] = one["results"]
    assert (found["ruleId"], found["level"]) == (rules[found["ruleIndex"]]["id"], "error")
    assert found["message"]["text"].startswith('FIRST/FIRST conflict in `𝔾`: `"%{{" b`')
    region = {"startLine": 2, "startColumn": 15, "endLine": 2, "endColumn": 21}
    assert found["locations"] == [
        {"physicalLocation": {"artifactLocation": {"uri": "sub/a%2C%20b.g"}, "region": region}}
    ]
    assert [sorted(related) for related in found["relatedLocations"]] == [["id", "message", "physicalLocation"]]
    [invocation] = one["invocations"]
    assert not invocation["executionSuccessful"]
    assert invocation["toolExecutionNotifications"][0]["message"]["text"].startswith("missing.g: no such file")


def test_sarif_of_a_clean_file_has_an_empty_list_of_results():
    [one] = json.loads(check("-", "--format=sarif", input="S -> a").stdout)["runs"]
    assert (one["results"], one["invocations"][0]["executionSuccessful"]) == ([], True)


@pytest.mark.parametrize("form", ["text", "github", "json", "sarif"])
def test_a_grammar_gives_no_command_to_a_log(form):
    Path("::x.g" if os.name == "posix" else "x.g").write_text('S -> "##[error]a" b | "##[error]a" c\n')
    output = check(".", f"--format={form}").output
    assert "[error]a" in output
    assert "##[" not in output
    commands = [line for line in output.splitlines() if line.lstrip().startswith("::")]
    assert [line[:13] for line in commands] == ["::error file="] * (2 if form == "github" else 0)


@on_posix
@pytest.mark.parametrize(("root", "given"), [("link", "link"), ("link", "sub"), ("sub", "link")])
def test_paths_are_relative_under_a_linked_root(monkeypatch, root, given):
    Path("link").symlink_to("sub")
    monkeypatch.setenv("GITHUB_WORKSPACE", str(Path(root).absolute()))
    folder = str(Path(given).absolute())
    assert check(folder, "--format=github").stdout.startswith("::error file=a%2C b.g,")
    assert '"uri": "a%2C%20b.g"' in check(folder, "--format=sarif").stdout


@on_posix
def test_lock_and_metadata_files_are_no_grammars():
    Path("sub/.#a.g").symlink_to("user@host.1234")
    Path("sub/._a.g").write_bytes(b"\0\5\x16\7")
    assert check("sub", "--format=github").stdout.endswith("1 file checked: 1 error\n")
