"""The commands in the manual print what its pages say."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from grammar_ls.cli import main

DOCS = Path(__file__).parents[2] / "docs"
BLOCK = re.compile(r"^```(\w+) ?(\S*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)


def output_of(command):
    program, *arguments = shlex.split(command)
    if program == "cat":
        return Path(*arguments).read_text(encoding="utf-8")
    if program == "python":
        done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True)
        return done.stdout + done.stderr
    assert program == "grammar-ls"
    return CliRunner().invoke(main, arguments, catch_exceptions=False).output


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


@pytest.mark.parametrize("page", ["tutorial.md", "parsing.md", "comparing.md", "explanations.md"])
def test_the_commands_print_what_the_page_says(page, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(DOCS / "examples", tmp_path / "examples"))
    text = (DOCS / page).read_text(encoding="utf-8")
    assert "```console" in text
    assert BLOCK.sub(replayed, text) == text
