"""`grammar-ls analyze`."""

import click

from grammar_ls.checks.verdict import headline
from grammar_ls.cli.files import OpenFile, encoding_option, open_file
from grammar_ls.cli.output import console, echo_json, format_option, warn_of_reading
from grammar_ls.views.escaping import printable
from grammar_ls.views.sets import analysis_json


@click.command("analyze")
@click.argument("name", metavar="FILE")
@format_option("text", "json")
@encoding_option
def command(name: str, form: str, encoding: str | None) -> None:
    """Show nullable, FIRST, FOLLOW, PREDICT and the LL(1) verdict."""
    file = open_file(name, encoding)
    warn_of_reading(file)
    if form == "json":
        echo_json(analysis_json(file.document.analysis))
    else:
        _print_tables(file)


def _print_tables(file: OpenFile) -> None:
    from grammar_ls.views.set_tables import predict_table, rule_table

    analysis, out = file.document.analysis, console()
    for table in (rule_table, predict_table) if analysis.grammar.rules else ():
        out.print(table(analysis))
        out.print()
    advice = "; `grammar-ls check` says why" if analysis.grammar.rules and not analysis.ll1 else ""
    click.echo(printable(f"{file.name}: {headline(analysis)}{advice}"))
