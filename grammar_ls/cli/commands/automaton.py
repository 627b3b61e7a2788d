"""`grammar-ls automaton`."""

from typing import Literal

import click

from grammar_ls.analysis.lr.items import Items
from grammar_ls.analysis.lr.resolution import ResolvedTable
from grammar_ls.analysis.lr.table import lr_table
from grammar_ls.analysis.lr.tool import as_built
from grammar_ls.analysis.names import symbol_names
from grammar_ls.cli.files import encoding_option, open_grammar
from grammar_ls.cli.output import echo_lines, format_option, warn_of_reading
from grammar_ls.cli.progress import with_progress
from grammar_ls.output.tables.automata import automaton_lines
from grammar_ls.output.tables.graphs import lr_graph, nfa_graph
from grammar_ls.output.tables.prefixes import run_prefix


@click.command("automaton")
@click.argument("name", metavar="FILE")
@click.option("--kind", type=click.Choice(["nfa", "lr0", "lalr", "lr1"]), default="nfa", show_default=True)
@click.option("--prefix", metavar="SYMBOLS", help="Run this stack, bottom first, and say if it is a viable prefix.")
@format_option("text", "dot", "json")
@encoding_option
def command(
    name: str, kind: Literal["nfa", "lr0", "lalr", "lr1"], prefix: str | None, form: str, encoding: str | None
) -> None:
    """Show the NFA of viable prefixes, or an LR automaton."""
    file = open_grammar(name, encoding)
    warn_of_reading(file)
    with with_progress(file) as progress:
        analysis = as_built(file.document.analysis)
        names = symbol_names(analysis.cfg)
        if kind == "nfa":
            graph = nfa_graph(Items(analysis), names)
        else:
            graph = lr_graph(ResolvedTable(lr_table(analysis, kind, progress=progress)), names)
        progress.clear()
        echo_lines(automaton_lines(graph, form, None if prefix is None else run_prefix(graph, prefix)))
