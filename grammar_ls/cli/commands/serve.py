"""`grammar-ls serve`."""

import sys
from pathlib import Path

import click


@click.command("serve")
@click.option("--stdio", is_flag=True, expose_value=False, help="Talk on standard input and output, as is the default.")
def command() -> None:
    """Run the language server, for an editor to talk to."""
    # `python -m` puts the working directory first, where files of the user's workspace would shadow our modules.
    if not sys.flags.safe_path and Path(sys.path[0]).resolve() == Path().resolve():
        del sys.path[0]
    from grammar_ls.server.main import serve

    sys.exit(serve())
