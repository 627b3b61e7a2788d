"""The parts of the VS Code extension that must agree with the server."""

import json

import grammar_ls
from grammar_ls.checks.families import CODES
from tests.support.project import PROJECT

EXTENSION = PROJECT / "editors" / "vscode"


def test_the_severity_setting_lists_every_code():
    settings = json.loads((EXTENSION / "package.json").read_text("utf-8"))["contributes"]["configuration"]
    assert set(settings["properties"]["grammar-ls.severity"]["properties"]) == set(CODES)


def test_the_new_grammar_has_no_findings():
    assert grammar_ls.check((EXTENSION / "language" / "starter.g").read_text("utf-8")) == []
