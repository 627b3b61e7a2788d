"""Where a command puts a new file that it makes from a grammar."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import click

from grammar_ls.cli.files import F, OpenFile, Refusal, expanded_path
from grammar_ls.text.decoding import Encoding
from grammar_ls.text.files import FileError, write_file


def output_option(noun: str) -> Callable[[F], F]:
    return click.option("-o", "--output", metavar="FILE", help=f"Write the {noun} here, and not to standard output.")


def write_output(file: OpenFile, output: str | None, text: str) -> None:
    if output is None or output == "-":
        click.echo(text, nl=False)
        return
    output = expanded_path(output)
    with suppress(OSError):
        if file.document.path and file.document.path.samefile(output):
            raise Refusal(f"{output}: this would overwrite the grammar; give -o another file")
    try:
        write_file(Path(output), text, Encoding())
    except FileError as error:
        raise Refusal(str(error)) from error
