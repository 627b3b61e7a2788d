"""`grammar-ls classify`."""

import click

from grammar_ls.analysis.lr.classes import tool_classes
from grammar_ls.cli.files import encoding_option, open_grammar
from grammar_ls.cli.output import echo_json, format_option, warn_of_reading
from grammar_ls.cli.progress import with_progress
from grammar_ls.output.tables.classes import resolution, resolution_lines, verdicts
from grammar_ls.text.escaping import printable


@click.command("classify")
@click.argument("name", metavar="FILE")
@format_option("text", "json")
@encoding_option
def command(name: str, form: str, encoding: str | None) -> None:
    """Say whether it is LL(1), LR(0), SLR(1), LALR(1) or LR(1)."""
    file = open_grammar(name, encoding)
    warn_of_reading(file)
    analysis = file.document.analysis
    answers: dict[str, object] = {}
    with with_progress(file) as progress:
        for verdict in verdicts(analysis, tool_classes(analysis, progress)):
            progress.clear()
            answers[verdict.title] = verdict.holds
            if form == "text" or verdict.holds is None:
                line = f"{verdict.title:<8} {verdict.word:<3}  {verdict.reason}"
                click.echo(printable(line.rstrip()), err=form != "text")
        table = None if answers["LALR(1)"] is not False else resolution(analysis, progress)
        progress.clear()
    if table and form == "text":
        for line in ("", *resolution_lines(table)):
            click.echo(printable(line))
    elif table:
        answers["conflicts"] = table.count._asdict()
    if form == "json":
        echo_json(answers)
