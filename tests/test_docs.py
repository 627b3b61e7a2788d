"""The manual says what the program does."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from grammar_ls.checks.families import CODES
from grammar_ls.document import Document
from tests.support.commands import run
from tests.support.project import DOCS, EXAMPLES, PROJECT

BLOCK = re.compile(r"^```(\w+) ?(\S*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)


def page(name):
    return (PROJECT / name).read_text(encoding="utf-8")


@pytest.mark.parametrize("code", CODES)
def test_each_diagnostic_has_an_example_that_shows_it_and_a_fix_that_is_clean(code):
    section = page("docs/diagnostics.md").partition(f"\n## {code}\n\n")[2].partition("\n## ")[0]
    example, *fixes = re.findall(r"```\n(.*?)```", section, re.DOTALL)
    assert section.startswith(CODES[code].severity.capitalize())
    assert Document(example).explained()[0].code == code
    assert [Document(fix).findings for fix in fixes] == [[]] * len(fixes)


@pytest.mark.parametrize(
    "path", [PROJECT / "README.md", *sorted(PROJECT.glob("docs/*.md"))], ids=lambda path: path.name
)
def test_links_lead_somewhere(path):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page(path), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (path.parent / target).exists()] == []


def output_of(command):
    program, *arguments = shlex.split(command)
    if program == "cat":
        return Path(*arguments).read_text(encoding="utf-8")
    if program == "python":
        done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True)
        return done.stdout + done.stderr
    assert program == "grammar-ls"
    return run(*arguments).output


def replayed(block):
    """A block that names a file is saved. In a console block, each command is run."""
    language, name, text = block.groups()
    if name:
        Path(name).write_text(text, encoding="utf-8")
    if language != "console":
        return block[0]
    commands = re.findall(r"^\$ (grammar-ls .*|cat .*|python .*)", text, re.MULTILINE)
    assert commands
    return "```console\n" + "".join(f"$ {command}\n{output_of(command)}" for command in commands) + "```"


@pytest.mark.parametrize("name", ["tutorial.md", "parsing.md", "comparing.md", "explanations.md"])
def test_the_commands_print_what_the_page_says(name, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(EXAMPLES, tmp_path / "examples"))
    text = page(DOCS / name)
    assert "```console" in text
    assert BLOCK.sub(replayed, text) == text


def test_the_page_on_tables_shows_what_the_commands_print(monkeypatch):
    monkeypatch.chdir(PROJECT)
    shown = re.findall(r"```console\n\$ grammar-ls (.*)\n([^$][\s\S]*?)```\n", page("docs/tables.md"))
    assert len(shown) == 4
    assert [(line, run(*shlex.split(line)).stdout) for line, _ in shown] == shown
