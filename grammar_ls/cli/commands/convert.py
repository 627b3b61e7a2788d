"""`grammar-ls convert`."""

import click

from grammar_ls.cli.files import Refusal, encoding_option, open_grammar
from grammar_ls.cli.output import warn_of_reading
from grammar_ls.cli.writing import output_option, write_output
from grammar_ls.rewrites.convert import TARGETS, convert
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.text.escaping import printable


@click.command("convert")
@click.argument("name", metavar="FILE")
@click.option("--to", type=click.Choice(TARGETS), required=True, help="The notation to write.")
@output_option("grammar")
@encoding_option
def command(name: str, to: str, output: str | None, encoding: str | None) -> None:
    """Write a grammar as BNF or EBNF.

    The result keeps the language, the start rule, the decisions, the tokens and the comments. What it cannot keep,
    such as actions, is listed on standard error.
    """
    file = open_grammar(name, encoding)
    warn_of_reading(file)
    try:
        text, dropped = convert(file.document, to)
    except Refused as refusal:
        raise Refusal(f"{file.name}: {refusal}") from refusal
    write_output(file, output, text)
    for what in dropped:
        click.echo(printable(f"{file.name}: dropped {what}"), err=True)
