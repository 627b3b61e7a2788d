"""`grammar-ls table`."""

import click

from grammar_ls.cli.files import encoding_option, open_grammar
from grammar_ls.cli.output import echo_lines, format_option, warn_of_reading
from grammar_ls.cli.progress import with_progress
from grammar_ls.output.tables.tables import METHODS, table_lines


@click.command("table")
@click.argument("name", metavar="FILE")
@click.option("--method", type=click.Choice(METHODS), default=METHODS[0], show_default=True)
@click.option("--sync", is_flag=True, help="Also show where an LL(1) parser can go on after an error.")
@format_option("text", "markdown", "json")
@encoding_option
def command(name: str, method: str, sync: bool, form: str, encoding: str | None) -> None:
    """Show the LL(1) table, or an LR table.

    A cell with a conflict is marked with !, and one whose conflict the file settles with *.
    """
    if sync and method != "ll1":
        raise click.UsageError("--sync is for the LL(1) table")
    file = open_grammar(name, encoding)
    warn_of_reading(file)
    with with_progress(file) as progress:
        lines = table_lines(file.document.analysis, method, form, progress, sync)
        progress.clear()
        echo_lines(lines)
