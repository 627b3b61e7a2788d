"""The package works when installed away from the checkout. Needs git and a package index."""

import asyncio
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from lsprotocol import types
from pytest_lsp import ClientServerConfig

PROJECT = Path(__file__).parents[3]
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
    client = await ClientServerConfig(server_command=[command, "serve"]).start()
    uri = Path("else.g").resolve().as_uri()
    try:
        async with asyncio.timeout(120):
            await client.initialize_session(types.InitializeParams(types.ClientCapabilities()))
            client.text_document_did_open(
                types.DidOpenTextDocumentParams(types.TextDocumentItem(uri, "grammar", 1, GRAMMAR))
            )
            await client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
            assert [diagnostic.code for diagnostic in client.diagnostics[uri]] == ["first-follow-conflict"]
            # This one is answered by the worker process.
            table = types.ExecuteCommandParams("grammar-ls.table", [{"uri": uri}])
            assert "Else" in (await client.workspace_execute_command_async(table))["text"]
            await client.shutdown_session()
    finally:
        await client.stop()
