"""Findings as the workflow commands of GitHub Actions, which show them beside the code."""

import os
from pathlib import Path

from grammar_ls.checks.finding import Finding
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.output.findings.json import file_name, range_json
from grammar_ls.text.escaping import printable, without_log_commands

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
    lines = f"{printable(name)}:{start['line']}:{start['column']}: {finding.message}".split("\n")
    for message, place in finding.related:
        other = range_json(grammar, place)["start"]
        lines.append(f"{file_name(grammar, place, name)}:{other['line']}:{other['column']}: {message}")
    return f"::{_LEVELS[finding.severity]} {listed}::{'%0A'.join(map(_data, lines))}"


def from_root(name: str, root: Path) -> str:
    """A path with forward slashes, relative if it lies below `root`."""
    path = Path(os.path.normpath(Path(name).absolute()))
    # The root may be reached through a link. A link below it keeps its own name, as the repository knows it.
    real_root = os.path.realpath(root)
    top = next((folder for folder in reversed(path.parents) if os.path.realpath(folder) == real_root), None)
    if top is None and (real := Path(os.path.realpath(path))).is_relative_to(real_root):
        path, top = real, Path(real_root)
    return (path.relative_to(top) if top else path).as_posix()


def _data(text: str) -> str:
    return without_log_commands(printable(text)).replace("%", "%25")


def _property(text: str) -> str:
    return _data(text).replace(":", "%3A").replace(",", "%2C")
