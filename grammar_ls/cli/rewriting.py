"""What the commands that change a file do with its new text."""

import sys
from collections.abc import Iterator
from pathlib import PurePath

import click

from grammar_ls.cli.files import OpenFile, Refusal
from grammar_ls.cli.output import paint
from grammar_ls.output.diffs import diff_lines
from grammar_ls.text.decoding import encode
from grammar_ls.text.escaping import printable
from grammar_ls.text.files import FileError, write_file

_ROLES = {"+": "added", "-": "error", "@": "hint"}


def save(file: OpenFile, text: str) -> None:
    """Write the file in one step, with the encoding and mark that it had. Standard input goes to standard output."""
    path = file.document.path
    try:
        if path is None:
            _echo_bytes(encode(text, file.encoding))
        elif text != file.document.text:
            write_file(path, text, file.encoding)
    except FileError as error:
        raise Refusal(str(error) if path else f"{file.name}: {error}") from error


def echo_diff(file: OpenFile, text: str) -> None:
    """A unified diff. Where the output is no terminal it has the file's own bytes, so that `patch` takes it."""
    name, old = PurePath(file.name).as_posix(), file.document.text
    if old == text:
        return
    if sys.stdout.isatty():
        for line in diff_lines(old, text, name):
            shown = printable(line.rstrip("\r\n"))
            click.echo(paint(shown, _ROLES[line[0]]) if line[0] in _ROLES else shown)
    else:
        _echo_bytes(b"".join(_patch(file, text, name)))


def _patch(file: OpenFile, text: str, name: str) -> Iterator[bytes]:
    # `patch` cannot read UTF-16, so such a diff is only for people.
    codec = "utf-8" if file.encoding.codec.startswith("utf") else file.encoding.codec
    mark = "\ufeff" if file.encoding.mark and codec == file.encoding.codec else ""
    for number, line in enumerate(diff_lines(mark + file.document.text, mark + text, name)):
        yield line.encode("utf-8" if number < 2 else codec, "backslashreplace")


def _echo_bytes(data: bytes) -> None:
    click.echo(data, nl=False)
