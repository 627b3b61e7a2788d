"""Running the command line as a process, on any system."""

import atexit
import errno
import gc
import io
import os
import sys
from contextlib import suppress
from typing import Any

import click


def collect_rarely() -> None:
    """A grammar is many objects that all live on, so collecting them early or last is wasted."""
    gc.set_threshold(200_000, 20, 100)
    atexit.register(gc.freeze)


class Program(click.Group):
    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        collect_rarely()
        # A redirected stream on Windows has a code page without `ε`.
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
        with suppress(MemoryError):
            try:
                # On Windows, Click would expand wildcards in an input to parse too. `files.expanded` does it for paths.
                return super().__call__(*args, windows_expand_args=False, **kwargs)
            except OSError as error:
                # Click ends quietly on a closed pipe, but Windows reports one as an invalid argument.
                if sys.platform != "win32" or error.errno != errno.EINVAL or error.filename:
                    raise
                os._exit(1)  # Any other exit would try to flush the pipe again.
        gc.collect()
        click.echo("Error: out of memory; this grammar or input is too large for this command", err=True)
        sys.exit(2)
