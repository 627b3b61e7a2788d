"""What the commands that can take long share: progress, interruption and limits."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

import click

from grammar_ls.analysis.lr.budget import TooLarge
from grammar_ls.cli.files import OpenFile, Refusal

_PATIENCE = 0.3
"""Seconds before progress is first shown, and between two showings."""


class ProgressLine:
    """One line on standard error that rewrites itself, if that is a terminal."""

    def __init__(self) -> None:
        self._due = time.monotonic() + _PATIENCE
        self._width = 0

    def __call__(self, text: str) -> None:
        if time.monotonic() >= self._due and sys.stderr.isatty():
            self._due = time.monotonic() + _PATIENCE
            line = f"{text} (Ctrl-C stops)".ljust(self._width)
            self._width = len(line)
            click.echo(f"\r{line}", err=True, nl=False)

    def clear(self) -> None:
        if self._width:
            click.echo(f"\r{' ' * (self._width + 2)}\r", err=True, nl=False)  # The terminal may have echoed `^C`.
            self._width = 0


@contextmanager
def with_progress(file: OpenFile) -> Iterator[ProgressLine]:
    progress = ProgressLine()
    try:
        yield progress
    except TooLarge as stop:
        raise Refusal(f"{file.name}: {stop}") from stop
    except KeyboardInterrupt:
        progress.clear()
        click.echo("interrupted", err=True)
        sys.exit(130)
    finally:
        progress.clear()
