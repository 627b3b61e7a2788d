"""What the commands print."""

import os
from collections.abc import Callable, Iterable
from functools import cache
from itertools import islice
from typing import Any, TypeVar

import click

from grammar_ls.checks.finding import Finding
from grammar_ls.cli.files import OpenFile
from grammar_ls.output.findings.text import report
from grammar_ls.text.escaping import printable, without_log_commands

F = TypeVar("F", bound=Callable[..., Any])

_COLOURS = {
    "error": "red",
    "warning": "yellow",
    "information": "blue",
    "hint": "cyan",
    "gutter": "blue",
    "added": "green",
}

_READING_CODES = (
    "unsupported-file",
    "syntax-error",
    "limit-exceeded",
    "ambiguous-notation",
    "undefined-symbol",
    "unproductive-rule",
)
_MOST_WARNINGS = 5


def format_option(*formats: str) -> Callable[[F], F]:
    """`--format`, passed on as `form`. The first is the default."""
    return click.option("--format", "form", type=click.Choice(formats), default=formats[0], show_default=True)


def paint(text: str, role: str) -> str:
    """Colour a text. Click takes the colours out again where the output is no terminal."""
    return text if os.environ.get("NO_COLOR") else _style(role).format(text)


@cache
def _style(role: str) -> str:
    return click.style("{}", fg=_COLOURS.get(role), bold=role != "gutter")


def echo_lines(lines: Iterable[str]) -> None:
    rest = iter(lines)
    while batch := list(islice(rest, 200)):
        click.echo("\n".join(batch))


def echo_json(data: object) -> None:
    from grammar_ls.output.json_lines import dumped

    click.echo(dumped(data, indent=2))


def echo_log(text: str, err: bool = False) -> None:
    """Print lines that quote a grammar. They may end up in a CI log, where they must not act as commands."""
    click.echo(without_log_commands(text), err=err)


def echo_findings(file: OpenFile, findings: list[Finding], err: bool = False) -> None:
    """Each finding with its source line, then a summary of the file."""
    echo_log(report(file.document, findings, file.name, paint), err)


def warn_of_reading(file: OpenFile) -> None:
    """Print the findings that put the reading of the grammar in doubt, and so its sets, tables and parsers too."""
    grammar = file.document.grammar
    found = [finding for code in _READING_CODES for finding in file.document.findings if finding.code == code]
    for finding in found[:_MOST_WARNINGS]:
        line = grammar.line_number(finding.place)
        echo_log(printable(f"{file.name}:{line}: {finding.severity}[{finding.code}] {finding.headline}"), err=True)
    if more := len(found[_MOST_WARNINGS:]):
        echo_log(printable(f"{file.name}: and {more:,} more, which `grammar-ls check` lists"), err=True)
