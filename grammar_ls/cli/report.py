"""`grammar-ls report`."""

from pathlib import Path

import click

from grammar_ls.cli.construction import constructing
from grammar_ls.cli.files import Refusal, encoding_option, open_grammar
from grammar_ls.text.decoding import Encoding
from grammar_ls.text.files import FileError, write_file
from grammar_ls.views.report.page import report_html


@click.command("report")
@click.argument("name", metavar="FILE")
@click.option("-o", "--output", metavar="FILE", help="Write the page here, and not to standard output.")
@encoding_option
def command(name: str, output: str | None, encoding: str | None) -> None:
    """Make one self-contained HTML page about a grammar.

    It has the findings, diagrams, sets, tables and automata, and steps through each %accept and %reject line.
    """
    file = open_grammar(name, encoding)
    path = file.document.path
    if output and path and Path(output).exists() and path.samefile(output):
        raise Refusal(f"{output}: the page would overwrite the grammar; give -o another file")
    with constructing(file) as progress:
        html = report_html(file.document, path.name if path else file.name, progress=progress)
    if output in (None, "-"):
        click.echo(html)
        return
    try:
        write_file(Path(str(output)), html + "\n", Encoding())
    except FileError as error:
        raise Refusal(str(error)) from error
