"""`grammar-ls analyze`."""

import shutil
import sys
from functools import partial
from itertools import chain, islice

import click

from grammar_ls import limits
from grammar_ls.analysis.cfg import Cfg
from grammar_ls.analysis.decisions.decisions import decisions_of
from grammar_ls.checks.verdict import headline
from grammar_ls.cli.files import OpenFile, Refusal, encoding_option, open_file, open_grammar
from grammar_ls.cli.output import echo_json, echo_lines, format_option, paint, warn_of_reading
from grammar_ls.grammar.model import literal_key
from grammar_ls.output.json_lines import object_lines
from grammar_ls.output.sets.json import analysis_json, set_members
from grammar_ls.output.sets.tables import predict_rows, rule_rows
from grammar_ls.text.columns import ruled
from grammar_ls.text.escaping import printable


@click.command("analyze")
@click.argument("name", metavar="FILE")
@click.option("--why", nargs=2, metavar="RULE TOKEN", help="Show how a token gets into a rule's FIRST and FOLLOW.")
@click.option("--constraints", is_flag=True, help="List the constraints that the sets are the least solution of.")
@format_option("text", "json")
@encoding_option
def command(name: str, why: tuple[str, str] | None, constraints: bool, form: str, encoding: str | None) -> None:
    """Show nullable, FIRST, FOLLOW, PREDICT and the LL(1) verdict."""
    if why and constraints:
        raise click.UsageError("give either --why or --constraints")
    file = (open_grammar if why or constraints else open_file)(name, encoding)
    warn_of_reading(file)
    if why:
        _print_why(file, *why, form)
    elif constraints:
        _print_constraints(file, form)
    else:
        _print_sets(file, form)


def _print_constraints(file: OpenFile, form: str) -> None:
    from grammar_ls.analysis.sets.constraints import constraints
    from grammar_ls.output.sets.constraints import ConstraintView

    view = ConstraintView(sets := file.document.analysis.sets)
    found = list(islice(constraints(sets), limits.PRINTED_CONSTRAINTS + 1))
    if len(found) > limits.PRINTED_CONSTRAINTS:
        raise Refusal(f"{file.name}: there are over {limits.PRINTED_CONSTRAINTS:,} constraints; try --why for one set")
    if form == "json":
        echo_json([*map(view.json, found)])
    else:
        echo_lines(view.lines(found))


def _print_why(file: OpenFile, rule: str, token: str, form: str) -> None:
    from grammar_ls.output.sets.constraints import ConstraintView, memberships

    sets = file.document.analysis.sets
    head, terminal = _named(sets.cfg, sets.cfg.rules, rule), _named(sets.cfg, sets.cfg.terminals, token)
    if head is None:
        raise Refusal(f"{file.name} has no rule `{rule}`")
    if terminal is None and token not in ("ε", ""):
        raise Refusal(
            f"{file.name} has no token `{token}`; `$` is the end of input, and `ε` asks why a rule is nullable"
        )
    view, found = ConstraintView(sets), memberships(sets, head, terminal)
    if form == "json":
        echo_json([*map(view.membership_json, found)])
    else:
        click.echo("\n\n".join("\n".join(view.membership_lines(membership)) for membership in found))


def _named(cfg: Cfg, symbols: list[int], text: str) -> int | None:
    """The symbol that is spelled so. The shell may have taken its quotes, and a rule needs no `<>`."""
    keys = (text, literal_key(text), *([literal_key(text[1:-1])] if text[:1] == text[-1:] == "'" else []))
    named = [*(symbol for symbol in symbols if cfg.spell(symbol) == text), *map(cfg.numbers.get, keys)]
    named += [symbol for symbol in symbols if cfg.spell(symbol) == f"<{text}>"]
    return next((symbol for symbol in named if symbol in symbols), None)


def _print_sets(file: OpenFile, form: str) -> None:
    analysis = file.document.analysis
    if (size := set_members(analysis)) > limits.PRINTED_TOKENS:
        raise Refusal(
            f"{file.name}: the sets have {size:,} members in all, and at most {limits.PRINTED_TOKENS:,} are printed; "
            "`grammar-ls check` gives the verdict"
        )
    if form == "json":
        data = analysis_json(analysis)
        echo_lines(object_lines({**data, "rules": iter(data["rules"])}.items()))
        return
    if analysis.grammar.rules:
        # Output that is no terminal has one line a row, so that it can be searched.
        room = shutil.get_terminal_size().columns if sys.stdout.isatty() else None
        rows = predict_rows(analysis)
        clashes = partial(paint, role="error") if len(rows[0]) > 3 else str
        echo_lines(chain(ruled(rule_rows(analysis), room), [""], ruled(rows, room, clashes), [""]))
    settled = decisions_of(analysis).decided and not analysis.grammar.broken
    advice = "; `grammar-ls check` says why" if analysis.grammar.rules and not settled else ""
    click.echo(printable(f"{file.name}: {headline(analysis)}{advice}"))
