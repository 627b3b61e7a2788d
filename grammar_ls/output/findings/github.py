"""Findings as the workflow commands of GitHub Actions, which show them beside the code."""

import os
from pathlib import Path

from grammar_ls.checks.finding import Finding
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.output.findings.json import file_name, range_json
from grammar_ls.text.escaping import printable

_LEVELS = {"error": "error", "warning": "warning", "information": "notice", "hint": "notice"}


def annotation(grammar: Grammar, finding: Finding, name: str, root: Path) -> str:
    """One line. GitHub finds a file by its path from `root`, the top of the repository."""
    where = range_json(grammar, finding.place)
    start, end = where["start"], where["end"]
    properties = {"file": from_root(name, root), "line": start["line"], "endLine": end["line"]}
    if start["line"] == end["line"]:  # GitHub takes columns only then.
        properties |= {"col": start["column"], "endColumn": end["column"]}
    properties["title"] = f"grammar-ls: {finding.code}"
    listed = ",".join(f"{key}={_property(str(value))}" for key, value in properties.items())
    # The log shows only the message, so it names the place again.
    lines = [f"{name}:{start['line']}:{start['column']}: {finding.message}"]
    for message, place in finding.related:
        other = range_json(grammar, place)["start"]
        lines.append(f"{file_name(grammar, place, name)}:{other['line']}:{other['column']}: {message}")
    return f"::{_LEVELS[finding.severity]} {listed}::{'%0A'.join(map(_data, lines))}"


def from_root(name: str, root: Path) -> str:
    """A path with forward slashes, relative if it lies below `root`."""
    path = Path(os.path.normpath(Path(name).absolute()))
    return (path.relative_to(root) if path.is_relative_to(root) else path).as_posix()


def _data(text: str) -> str:
    return printable(text).replace("%", "%25")


def _property(text: str) -> str:
    return _data(text).replace(":", "%3A").replace(",", "%2C")
