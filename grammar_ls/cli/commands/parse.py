"""`grammar-ls parse`."""

import re
import sys
from pathlib import Path

import click

from grammar_ls import limits
from grammar_ls.cli.files import STDIN, Refusal, encoding_option, expanded_path, open_grammar, standard_input
from grammar_ls.cli.output import echo_lines, format_option, warn_of_reading
from grammar_ls.cli.progress import with_progress
from grammar_ls.output.parses import FORMS, parse_json, parse_lines, result_lines, verdict_lines
from grammar_ls.output.traces import trace_lines
from grammar_ls.parsers.result import CannotRun, Parse
from grammar_ls.parsers.run import METHODS
from grammar_ls.text.escaping import printable
from grammar_ls.text.files import FileError, read_file, read_stream

_NO_OPTION = re.compile(r"-(?!(?:h|-|-[a-z][a-z-]+(?:=.*)?)?\Z)", re.DOTALL)
_SHIELD = "\0"
"""No real argument can hold it."""


class _Command(click.Command):
    allow_extra_args = True

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """An input such as `-1 + 2` or `-id` is not taken for an option."""
        try:
            rest = super().parse_args(ctx, [_SHIELD + word if _NO_OPTION.match(word) else word for word in args])
        except click.NoSuchOption as error:
            raise click.UsageError(f"{error.format_message()} If it is the INPUT, put -- before it.", ctx) from error
        if rest and not ctx.resilient_parsing:
            extra = printable(" ".join(word.removeprefix(_SHIELD) for word in rest))
            ctx.fail(f"`{extra}` is left over; INPUT is one argument, so put it in quotes")
        ctx.params = {name: v.removeprefix(_SHIELD) if isinstance(v, str) else v for name, v in ctx.params.items()}
        return rest


@click.command("parse", cls=_Command)
@click.argument("name", metavar="FILE")
@click.argument("text", metavar="[INPUT]", required=False)
@click.option("--input", "source", metavar="FILE", help="Read the input from this file.")
@click.option("--method", type=click.Choice(METHODS), default=METHODS[0], show_default=True)
@click.option("--start", metavar="RULE", help="Start here, and not at the grammar's first start rule.")
@click.option("--trace", is_flag=True, help="Show the parser's steps.")
@click.option("--recover", is_flag=True, help="Go on after an error, and show every error and the tree.")
@format_option(*FORMS)
@encoding_option
def command(
    name: str,
    text: str | None,
    source: str | None,
    method: str,
    start: str | None,
    trace: bool,
    recover: bool,
    form: str,
    encoding: str | None,
) -> None:
    """Parse an input, and show its tree or where it fails.

    Without INPUT or --input, or with -, the input is read from standard input. The method auto takes a
    top-down parser if the grammar is LL(1) or its decisions settle every conflict, and else the general one, which
    takes any grammar.
    """
    if text is not None and source is not None:
        raise click.UsageError("give INPUT or --input, not both")
    if source is None and text in (None, STDIN):
        if text is None and standard_input().isatty():
            raise click.UsageError("give an INPUT, or --input FILE, or - to type one")
        source = STDIN
    if name == STDIN == source:
        raise click.UsageError("the grammar and the input cannot both come from standard input")
    file = open_grammar(name, encoding)
    warn_of_reading(file)
    given = _read(source) if source is not None else text or ""
    with with_progress(file) as progress:
        try:
            parse = file.document.parse(given, method, start, trace, progress, recover=recover)
        except CannotRun as refusal:
            raise Refusal(f"{file.name}: {refusal}") from refusal
        progress.clear()
        _echo(parse, form)
    if not parse.accepted and text and "." in text and _is_file(text):
        click.echo("INPUT is the text itself; to parse the file of that name, use --input", err=True)
    sys.exit(0 if parse.accepted else 1)


def _is_file(text: str) -> bool:
    try:
        return Path(text).is_file()
    except OSError:
        return False


def _read(source: str) -> str:
    try:
        text, _ = (
            read_stream(standard_input(), "<stdin>") if source == STDIN else read_file(Path(expanded_path(source)))
        )
    except FileError as error:
        raise Refusal(str(error)) from error
    if len(text) > limits.FILE_SIZE:
        raise Refusal(f"the input has more than {limits.FILE_SIZE:,} characters")
    return text


def _echo(parse: Parse, form: str) -> None:
    if form in ("text", "json"):
        echo_lines(parse_lines(parse) if form == "text" else parse_json(parse))
        return
    # Standard output holds the result alone, so that it can be piped.
    click.echo("\n".join([*(trace_lines(parse) if parse.steps else ()), *verdict_lines(parse)]), err=True)
    if parse.accepted or (parse.tree and form not in ("productions", "derivation")):
        echo_lines(result_lines(parse, form))
