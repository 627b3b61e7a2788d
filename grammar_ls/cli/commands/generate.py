"""`grammar-ls generate`."""

import sys

import click

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.decisions.decisions import decisions_of
from grammar_ls.analysis.ll.conflicts import LEFT_RECURSION
from grammar_ls.checks.finding import Finding
from grammar_ls.cli.files import Refusal, encoding_option, open_grammar
from grammar_ls.cli.output import echo_findings, warn_of_reading
from grammar_ls.cli.writing import output_option, write_output
from grammar_ls.codegen.module import STYLES, Unfit, generate_for
from grammar_ls.parsers.result import CannotRun
from grammar_ls.text.escaping import printable


@click.command("generate")
@click.argument("name", metavar="FILE")
@click.option("--style", type=click.Choice(list(STYLES)), default="descent", show_default=True)
@click.option("--start", metavar="RULE", help="Start here, and not at the grammar's first start rule.")
@click.option("--recover", is_flag=True, help="Add parse_with_errors, which goes on after an error.")
@output_option("parser")
@encoding_option
def command(name: str, style: str, start: str | None, recover: bool, output: str | None, encoding: str | None) -> None:
    """Write a standalone Python parser, with its scanner.

    Each conflict must be settled by precedence, %greedy or %backtrack, or be ignored by a comment. In an ignored
    one the earlier alternative wins, and a loop goes on.
    """
    file = open_grammar(name, encoding, strict=True)
    document = file.document
    warn_of_reading(file)
    try:
        title = document.path.name if document.path else file.name
        source, warnings = generate_for(document, title, style, start, recover)
    except CannotRun as refusal:
        raise Refusal(f"{file.name}: {refusal}") from refusal
    except Unfit as unfit:
        if causes := [finding for finding in document.findings if _is_cause(finding, unfit, document.analysis)]:
            echo_findings(file, causes, err=True)
        click.echo(printable(f"no parser was written: {unfit}"), err=True)
        sys.exit(1)
    write_output(file, output, source)
    for warning in warnings:
        click.echo(printable(f"{file.name}: warning: {warning}"), err=True)


def _is_cause(finding: Finding, unfit: Unfit, analysis: Analysis) -> bool:
    """The findings are strict, so that they hold what another tool would resolve. They also hold what is settled."""
    if finding.symbol not in unfit.symbols:
        return False
    decisions = decisions_of(analysis)
    if finding.code == LEFT_RECURSION:
        return not decisions.recursion(finding.symbol)
    return not (finding.conflict and decisions.settlement(finding.conflict))
