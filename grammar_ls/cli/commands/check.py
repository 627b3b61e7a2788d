"""`grammar-ls check`."""

import os
import sys
from pathlib import Path
from typing import Any

import click

from grammar_ls.checks.finding import Finding
from grammar_ls.cli.files import OpenFile, Refusal, encoding_option, grammar_files, open_file, strict_option
from grammar_ls.cli.output import echo_json, echo_log, format_option, paint
from grammar_ls.output.findings.json import finding_json
from grammar_ls.output.findings.text import report, tally
from grammar_ls.text.prose import counted


@click.command("check")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@format_option("text", "json", "github", "sarif")
@click.option("--explain", is_flag=True, help="Also print the trees of an ambiguity, and why tokens clash.")
@click.option("--all", "hints", is_flag=True, help="Also list the hints, which are otherwise only counted.")
@strict_option
@encoding_option
def command(paths: tuple[str, ...], form: str, explain: bool, hints: bool, strict: bool, encoding: str | None) -> None:
    """Report what is wrong in grammar files.

    A folder stands for the .g files below it, and - for standard input.
    """
    names = list(grammar_files(paths))
    everything: list[Finding] = []
    data: list[dict[str, Any]] = []
    failures: list[str] = []
    for name in names:
        try:
            file = open_file(name, encoding, strict)
        except Refusal as refusal:
            # A wrong settings file stops each grammar below it, but is told once.
            if refusal.message not in failures:
                refusal.show()
            failures.append(refusal.message)
            continue
        findings = file.document.explained(len(names), hints or form != "text")
        everything += findings
        if form == "text":
            echo_log(report(file.document, findings, file.name, paint, explain, hints))
        elif form == "github":
            _echo_annotations(file, findings)
        else:
            data += _entries(file, findings, form)
    if form == "json":
        echo_json(data)
    elif form == "sarif":
        from grammar_ls.output.findings.sarif import sarif_log

        echo_json(sarif_log(data, list(dict.fromkeys(failures))))
    elif len(names) != 1 or form == "github":
        click.echo(f"{counted(len(names) - len(failures), 'file')} checked: {tally(everything)}")
    sys.exit(2 if failures else int(any(finding.severity == "error" for finding in everything)))


def _entries(file: OpenFile, findings: list[Finding], form: str) -> list[dict[str, Any]]:
    grammar = file.document.grammar
    if form == "json":
        return [finding_json(grammar, finding, file.name) for finding in findings]
    from grammar_ls.output.findings.sarif import sarif_result

    root = _root()
    return [sarif_result(grammar, finding, file.name, root) for finding in findings]


def _echo_annotations(file: OpenFile, findings: list[Finding]) -> None:
    from grammar_ls.output.findings.github import annotation

    root = _root()
    for finding in findings:
        click.echo(annotation(file.document.grammar, finding, file.name, root))


def _root() -> Path:
    """A step of a GitHub workflow may run in any folder, but its paths count from the top of the checkout."""
    return Path(os.environ.get("GITHUB_WORKSPACE", "")).resolve()
