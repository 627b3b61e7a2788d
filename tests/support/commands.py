"""Running the command line in the test's own process."""

import json

from click.testing import CliRunner

from grammar_ls.cli import main
from tests.support.project import example


def run(*arguments, **options):
    return CliRunner().invoke(main, [*map(str, arguments)], catch_exceptions=False, **options)


def run_on(command, grammar, *arguments, **options):
    """With a grammar on standard input. `grammar` is the name of an example, or a text that has a line end."""
    text = grammar if "\n" in grammar else example(grammar)
    return run(command, "-", *arguments, input=text.encode(), **options)


def json_of(command, grammar, *arguments):
    return json.loads(run_on(command, grammar, *arguments, "--format", "json").stdout)
