"""The command line. Each command is a module, imported only when it is run."""

from importlib import import_module

import click

from grammar_ls import __version__
from grammar_ls.cli.program import Program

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
    "sentences",
    "compare",
    "convert",
)


class _Commands(Program):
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
