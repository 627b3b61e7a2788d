"""`grammar-ls check`."""

import sys
from typing import Any

import click

from grammar_ls.checks.finding import Finding
from grammar_ls.checks.phrases import counted
from grammar_ls.cli.files import Refusal, encoding_option, grammar_files, open_file, strict_option
from grammar_ls.cli.output import echo_findings, echo_json, format_option
from grammar_ls.views.excerpts import tally
from grammar_ls.views.findings import finding_json


@click.command("check")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@format_option("text", "json")
@strict_option
@encoding_option
def command(paths: tuple[str, ...], form: str, strict: bool, encoding: str | None) -> None:
    """Report what is wrong in grammar files.

    A folder stands for the .g files below it, and - for standard input.
    """
    names = list(grammar_files(paths))
    everything: list[Finding] = []
    data: list[dict[str, Any]] = []
    unreadable = 0
    for name in names:
        try:
            file = open_file(name, encoding, strict)
        except Refusal as refusal:
            refusal.show()
            unreadable += 1
            continue
        findings = file.document.findings
        everything += findings
        if form == "text":
            echo_findings(file, findings)
        else:
            data += [finding_json(file.document.grammar, finding, file.name) for finding in findings]
    if form == "json":
        echo_json(data)
    elif len(names) != 1:
        click.echo(f"{counted(len(names) - unreadable, 'file')} checked: {tally(everything)}")
    sys.exit(2 if unreadable else int(any(finding.severity == "error" for finding in everything)))
