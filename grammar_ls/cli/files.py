"""The files that a command is given."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple, TypeVar

import click

from grammar_ls.checks.finding import HELP
from grammar_ls.document import Document
from grammar_ls.opening import open_document, project_settings
from grammar_ls.text.decoding import Encoding
from grammar_ls.text.escaping import printable, without_log_commands
from grammar_ls.text.files import FileError, read_file, read_stream

F = TypeVar("F", bound=Callable[..., Any])

STDIN = "-"


class Refusal(click.ClickException):
    """An error that ends a command with exit status 2. Its message is one line, and any `help:` is a second."""

    exit_code = 2

    def format_message(self) -> str:
        return without_log_commands(HELP.join(map(printable, self.message.split(HELP))))


class OpenFile(NamedTuple):
    name: str
    """As the user gave it."""
    document: Document
    encoding: Encoding


def encoding_option(command: F) -> F:
    return click.option("--encoding", metavar="NAME", help="The file's encoding, if the guess is wrong.")(command)


def strict_option(command: F) -> F:
    return click.option("--strict", is_flag=True, help="Hold other tools' files to LL(1) too.")(command)


def standard_input() -> BinaryIO:
    if not sys.stdin:
        raise Refusal("standard input is closed")
    return sys.stdin.buffer


def expanded(name: str) -> list[str]:
    """The paths that an argument stands for. On Windows no shell has expanded `~`, variables and wildcards in it."""
    if sys.platform != "win32" or os.path.lexists(name):
        return [name]
    from glob import glob

    name = os.path.expandvars(os.path.expanduser(name))  # noqa: PTH111
    return sorted(glob(name, recursive=True)) or [name]  # noqa: PTH207


def expanded_path(name: str) -> str:
    """As `expanded`, for an argument that names one file."""
    first, *others = expanded(name)
    if others:
        raise Refusal(f"{name} matches {1 + len(others):,} files, but one is wanted here")
    return first


def open_file(name: str, encoding: str | None = None, strict: bool = False) -> OpenFile:
    """Read and analyse a file, or standard input for `-`."""
    name = expanded_path(name)
    path = None if name == STDIN else Path(name)
    try:
        settings = project_settings(path.parent if path else Path(), strict, encoding)
        if path is None:
            name = "<stdin>"
            text, found = read_stream(standard_input(), name, settings.encoding)
        else:
            text, found = read_file(path, settings.encoding)
    except FileError as error:
        raise Refusal(str(error)) from error
    return OpenFile(name, open_document(text, path, settings), found)


def open_grammar(name: str, encoding: str | None = None, strict: bool = False) -> OpenFile:
    """As `open_file`, for a command that has nothing to say about a file that is no grammar."""
    file = open_file(name, encoding, strict)
    if not file.document.grammar.supported:
        raise Refusal(f"{file.name}: {file.document.grammar.remarks[0].message}")
    return file


def grammar_files(names: Iterable[str]) -> Iterator[str]:
    """The names, with each folder replaced by the `.g` files below it. Hidden folders are left out."""
    for name in chain.from_iterable(map(expanded, names)):
        if name == STDIN or not Path(name).is_dir():
            yield name
            continue
        for folder, folders, files in os.walk(name):
            folders[:] = sorted(inner for inner in folders if not inner.startswith(".") and inner != "node_modules")
            yield from (str(Path(folder, file)) for file in sorted(files) if _is_grammar(file))


def _is_grammar(name: str) -> bool:
    """Whether a file in a folder is a grammar. `.#x.g` is a lock file of Emacs, and `._x.g` holds metadata of macOS."""
    return name.endswith(".g") and not name.startswith((".#", "._"))
