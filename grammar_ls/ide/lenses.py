"""The lines that an editor shows above the text: the verdict, and a way to trace each sample."""

from typing import NamedTuple

from grammar_ls.checks.verdict import headline
from grammar_ls.document import Document
from grammar_ls.grammar.declarations import Sample
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Place
from grammar_ls.text.edits import Span


class TraceLens(NamedTuple):
    span: Span
    input: str
    start: str | None
    """The rule to start at, if the sample names one."""
    title: str = "Show trace"


def verdict_lens(document: Document) -> str:
    """What stands above the first line."""
    return headline(document.analysis, document.findings)


def trace_lenses(grammar: Grammar) -> list[TraceLens]:
    """One for each `%accept` line."""
    return [
        TraceLens(
            grammar.span(Place.of(block, sample)),
            sample.text,
            sample.symbol.text if sample.symbol else None,
        )
        for block, sample in grammar.declared(Sample)
        if sample.accepts and grammar.owns(block)
    ]
