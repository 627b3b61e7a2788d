"""`grammar-ls format`."""

import sys
from collections import Counter

import click

from grammar_ls.cli.files import STDIN, OpenFile, Refusal, encoding_option, grammar_files, open_file
from grammar_ls.cli.rewriting import echo_diff, save
from grammar_ls.formatter import NotFormatted, OtherNotation, format_edits
from grammar_ls.grammar.model import Place
from grammar_ls.text.edits import apply_edits
from grammar_ls.text.escaping import printable
from grammar_ls.text.prose import counted


@click.command("format")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@click.option("--check", is_flag=True, help="Write nothing, and exit with 1 if a file would change.")
@click.option("--diff", is_flag=True, help="Write nothing, and show what would change.")
@encoding_option
def command(paths: tuple[str, ...], check: bool, diff: bool, encoding: str | None) -> None:
    """Align the arrows, bars and comments of grammar files.

    A folder stands for the .g files below it. With -, standard input is formatted to standard output.
    Other tools' files are left alone.
    """
    writes = not (check or diff)
    changed = "formatted" if writes else "would be formatted"
    outcomes = Counter[str]()
    failures: list[str] = []
    for name in grammar_files(paths):
        try:
            file = open_file(name, encoding)
            text = _formatted(file)
            if diff and text is not None:
                echo_diff(file, text)
            elif writes:
                save(file, file.document.text if text is None else text)
        except Refusal as refusal:
            if refusal.message not in failures:
                refusal.show()
            failures.append(refusal.message)
            continue
        outcome = "left alone" if text is None else "unchanged" if text == file.document.text else changed
        outcomes[outcome] += 1
        if outcome == changed and not diff and (check or name != STDIN):
            _tell(f"{file.name}: {changed}")
    if paths != (STDIN,) and (outcomes.total() != 1 or outcomes["unchanged"]) and (outcomes or not failures):
        _tell(", ".join(f"{counted(n, 'file')} {outcome}" for outcome, n in outcomes.items() if n) or "no .g files")
    sys.exit(2 if failures else int(check and outcomes[changed] > 0))


def _formatted(file: OpenFile) -> str | None:
    """None for a file that the formatter is not for."""
    grammar = file.document.grammar
    try:
        edits = format_edits(file.document)
    except OtherNotation as reason:
        _tell(f"{file.name}: left alone: {reason}")
        return None
    except NotFormatted as reason:
        raise Refusal(f"{file.name}: not formatted: {reason}") from reason
    for block, problem in [(block, block.problems[0]) for block in grammar.blocks if block.problems][:5]:
        line = grammar.line_number(Place.of(block, problem))
        _tell(f"{file.name}:{line}: left as it is: {problem.message}")
    return apply_edits(grammar.text, edits)


def _tell(message: str) -> None:
    click.echo(printable(message), err=True)
