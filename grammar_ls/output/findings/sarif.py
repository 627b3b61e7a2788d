"""Findings as a SARIF 2.1.0 log, for code-scanning services and viewers."""

import os
import re
from pathlib import Path
from typing import Any
from urllib.parse import quote

from grammar_ls import __version__
from grammar_ls.checks.families import CODES
from grammar_ls.checks.finding import Finding
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Place
from grammar_ls.output.findings.github import from_root
from grammar_ls.output.findings.json import file_name, range_json

Json = dict[str, Any]

_SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
_LEVELS = {"error": "error", "warning": "warning", "information": "note", "hint": "note"}


def sarif_log(results: list[Json], failures: list[str]) -> Json:
    """`failures` says why some files were not checked."""
    rules = [
        {
            "id": name,
            "shortDescription": {"text": code.summary},
            "defaultConfiguration": {"level": _LEVELS[code.severity]},
        }
        for name, code in CODES.items()
    ]
    notifications = [{"level": "error", "message": _message(failure)} for failure in failures]
    run = {
        "tool": {"driver": {"name": "grammar-ls", "version": __version__, "rules": rules}},
        "invocations": [{"executionSuccessful": not failures, "toolExecutionNotifications": notifications}],
        "columnKind": "unicodeCodePoints",
        "newlineSequences": ["\r\n", "\n", "\r"],
        "results": results,
    }
    return {"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}


def sarif_result(grammar: Grammar, finding: Finding, name: str, root: Path) -> Json:
    """Paths below `root` are given from there."""
    related = [
        {"id": number, "message": _message(message), **_location(grammar, place, name, root)}
        for number, (message, place) in enumerate(finding.related, 1)
    ]
    return {
        "ruleId": finding.code,
        "ruleIndex": list(CODES).index(finding.code),
        "level": _LEVELS[finding.severity],
        "message": _message(finding.message),
        "locations": [_location(grammar, finding.place, name, root)],
        "relatedLocations": related,
    }


def _location(grammar: Grammar, place: Place, name: str, root: Path) -> Json:
    path, where = from_root(file_name(grammar, place, name), root), range_json(grammar, place)
    uri = Path(path).as_uri() if Path(path).is_absolute() else quote(os.fsencode(path))
    region = {f"{edge}{unit.title()}": number for edge, position in where.items() for unit, number in position.items()}
    return {"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}


def _message(text: str) -> Json:
    """In SARIF, `[text](target)` is a link and `{0}` a placeholder."""
    text = re.sub(r"[\[\]]", r"\\\g<0>", text) if "](" in text else text
    return {"text": text.replace("{", "{{").replace("}", "}}")}
