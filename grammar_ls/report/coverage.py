"""The alternatives that the `%accept` lines of a grammar leave untried."""

from contextlib import suppress
from typing import NamedTuple

from grammar_ls.analysis.cfg import Choice
from grammar_ls.analysis.sentences.listing import coverable
from grammar_ls.document import Document
from grammar_ls.grammar.declarations import Sample
from grammar_ls.parsers.result import CannotRun


class Coverage(NamedTuple):
    total: int
    """The productions that some sentence uses, those of groups, options and loops included."""
    untried: list[Choice]


def coverage_of(document: Document) -> Coverage | None:
    """None if the grammar has no `%accept` line. One that is rejected tries nothing."""
    cfg, grammar = document.analysis.cfg, document.grammar
    samples = [sample for block, sample in grammar.declared(Sample) if sample.accepts and grammar.owns(block)]
    if not samples:
        return None
    every = coverable(document.analysis.sets, cfg.start)
    untried = set(every)
    for sample in samples:
        with suppress(CannotRun):
            parse = document.parse(sample.text, start=sample.symbol and sample.symbol.text, share=len(samples))
            untried.difference_update(parse.derivation if parse.accepted else ())
    return Coverage(len(every), sorted(untried, key=cfg.production_numbers.__getitem__))
