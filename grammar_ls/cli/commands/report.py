"""`grammar-ls report`."""

import click

from grammar_ls.cli.files import encoding_option, open_grammar
from grammar_ls.cli.progress import with_progress
from grammar_ls.cli.writing import output_option, write_output
from grammar_ls.report.page import report_html


@click.command("report")
@click.argument("name", metavar="FILE")
@output_option("page")
@encoding_option
def command(name: str, output: str | None, encoding: str | None) -> None:
    """Make one self-contained HTML page about a grammar.

    It has the findings, diagrams, sets, tables and automata, and steps through each %accept and %reject line.
    """
    file = open_grammar(name, encoding)
    path = file.document.path
    with with_progress(file) as progress:
        html = report_html(file.document, path.name if path else file.name, progress=progress)
    write_output(file, output, html + "\n")
