"""The package works when installed away from the checkout. Needs git and a package index."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.editor import start_editor
from tests.support.project import PROJECT

PIP = [sys.executable, "-m", "pip"]
GRAMMAR = "S -> if c then S Else | x\nElse -> else S | ε\n"


def wheel(folder):
    subprocess.run([*PIP, "wheel", "--quiet", "--no-deps", "--wheel-dir", folder, PROJECT], check=True)
    return next(folder.glob("*.whl"))


def git_url(folder):
    return f"git+{PROJECT.as_uri()}"


@pytest.fixture(scope="module", params=[wheel, git_url])
def command(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("install")
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", folder], check=True)
    scripts = folder / ("Scripts" if os.name == "nt" else "bin")
    subprocess.run([*PIP, "--python", folder, "install", "--quiet", request.param(folder)], check=True)
    return str(scripts / "grammar-ls")


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONPATH", raising=False)
    Path("else.g").write_text(GRAMMAR, "utf-8")


def test_check(command):
    result = subprocess.run([command, "check", "--format", "json", "else.g"], capture_output=True)
    assert result.returncode == 1, result.stderr
    assert [finding["code"] for finding in json.loads(result.stdout)] == ["first-follow-conflict"]


def test_report(command):
    subprocess.run([command, "report", "else.g", "-o", "else.html"], check=True)
    page = Path("else.html").read_text("utf-8")
    assert "first-follow-conflict" in page
    assert "<svg" in page


async def test_serve(command):
    async with start_editor({}, command=[command, "serve"]) as editor:
        file = editor.open(GRAMMAR, Path("else.g").resolve())
        assert await file.codes() == ["first-follow-conflict"]
        # This one is answered by the worker process.
        assert "Else" in (await editor.execute("grammar-ls.table", {"uri": file.uri}))["text"]
