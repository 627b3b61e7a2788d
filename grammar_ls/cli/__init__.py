"""The command line. Each command is a module, imported only when it is run."""

import atexit
import gc
import io
import sys
from contextlib import suppress
from importlib import import_module
from typing import Any

import click

from grammar_ls import __version__

_COMMANDS = (
    "serve",
    "check",
    "analyze",
    "fix",
    "format",
    "table",
    "parse",
    "classify",
    "automaton",
    "generate",
    "report",
)


class _Commands(click.Group):
    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        """Run as a program. A grammar is many objects that all live on, so collecting them early or last is wasted."""
        gc.set_threshold(200_000, 20, 100)
        atexit.register(gc.freeze)
        with suppress(MemoryError):
            return super().__call__(*args, **kwargs)
        gc.collect()
        click.echo("Error: out of memory; this grammar or input is too large for this command", err=True)
        sys.exit(2)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = import_module(f"{__name__}.commands.{cmd_name}").command
        return command


@click.group("grammar-ls", cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="grammar-ls", message="%(prog)s %(version)s")
def main() -> None:
    """Write grammars that a top-down parser can use.

    Exit status: 0 fine, 1 an error in the grammar or a rejected input, 2 wrong usage or an unreadable file.
    """
    # A redirected stream on Windows has a code page without `ε`.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
