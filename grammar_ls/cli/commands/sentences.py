"""`grammar-ls sentences`."""

import sys

import click

from grammar_ls.cli.files import Refusal, encoding_option, open_grammar
from grammar_ls.cli.output import echo_json, echo_lines, format_option, warn_of_reading
from grammar_ls.cli.progress import with_progress
from grammar_ls.output.sentences import USUAL_COUNT, list_sentences
from grammar_ls.parsers.result import CannotRun
from grammar_ls.text.escaping import printable


@click.command("sentences")
@click.argument("name", metavar="FILE")
@click.option(
    "--count", type=click.IntRange(0), metavar="N", help=f"How many.  [default: {USUAL_COUNT}, or a whole cover]"
)
@click.option("--start", metavar="RULE", help="The rule whose sentences are listed.")
@click.option("--seed", type=int, metavar="N", help="List random sentences, the same for the same number.")
@click.option("--max-length", type=click.IntRange(0), metavar="N", help="The most tokens in a sentence.")
@click.option("--cover", is_flag=True, help="List a few that use every alternative, option and loop.")
@format_option("text", "json")
@encoding_option
def command(
    name: str,
    count: int | None,
    start: str | None,
    seed: int | None,
    max_length: int | None,
    cover: bool,
    form: str,
    encoding: str | None,
) -> None:
    """List sentences of the grammar, shortest first.

    Each is an input for `parse`, on a line of its own unless its tokens include line breaks.
    """
    if cover and seed is not None:
        raise click.UsageError("a cover is not random, so give either --cover or --seed")
    file = open_grammar(name, encoding)
    warn_of_reading(file)
    with with_progress(file) as progress:
        try:
            found = list_sentences(file.document.analysis, count, start, seed, max_length, cover, progress)
            lines, remarks = found.lines() if form == "text" else ([], [])
        except CannotRun as error:
            raise Refusal(f"{file.name}: {error}") from None
    if form == "json":
        echo_json(found.tokens())
    echo_lines(lines)
    for remark in filter(None, (*remarks, found.remark)):
        click.echo(printable(f"{file.name}: {remark}"), err=True)
    sys.exit(2 if found.cut else 0)
