"""`grammar-ls compare`."""

import sys

import click

from grammar_ls.cli.files import STDIN, Refusal, encoding_option, open_grammar
from grammar_ls.cli.output import echo_json, echo_lines, format_option, warn_of_reading
from grammar_ls.cli.progress import with_progress
from grammar_ls.comparison.compare import CannotCompare, compare
from grammar_ls.output.comparison import comparison_json, comparison_lines


@click.command("compare")
@click.argument("first")
@click.argument("second")
@format_option("text", "json")
@encoding_option
def command(first: str, second: str, form: str, encoding: str | None) -> None:
    """Say whether two grammars have the same language.

    Exit status 1 means that they differ, and a sentence shows how.
    """
    if first == second == STDIN:
        raise click.UsageError("only one of the grammars can come from standard input")
    files = [open_grammar(name, encoding) for name in (first, second)]
    for file in files:
        warn_of_reading(file)
    with with_progress(files[0]) as progress:
        try:
            result = compare(files[0].document.analysis, files[1].document.analysis, progress)
        except CannotCompare as error:
            raise Refusal(f"{files[error.side].name}: {error}") from None
    if form == "json":
        echo_json(comparison_json(result))
    else:
        echo_lines(comparison_lines(result, [file.name for file in files]))
    sys.exit(int(result.side is not None))
