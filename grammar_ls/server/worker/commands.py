"""What the server's commands do in the worker. Each imports what it needs, so that the server starts without that."""

from collections.abc import Collection
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

from grammar_ls.document import Document
from grammar_ls.opening import open_document
from grammar_ls.text.files import FileError, read_file
from grammar_ls.text.prose import listed, quoted

Json = dict[str, Any]

_MOST_LINES = 100_000


class BadArgument(Exception):
    """A field has a value that the command does not take."""


class Failed(Exception):
    """The command cannot be done. The message is for the user."""


def table(document: Document, method: str = "ll1") -> Json:
    from grammar_ls.output.tables.tables import METHODS, table_lines

    lines = list(islice(table_lines(document.analysis, _one_of("method", method, METHODS)), _MOST_LINES + 1))
    if len(lines) > _MOST_LINES:
        lines[-1] = f"… cut after {_MOST_LINES:,} lines; `grammar-ls table` prints them all"
    if document.grammar.broken:
        lines[:0] = ["Some text could not be read, so the table may lack entries.", ""]
    return {"text": "\n".join(lines)}


def parse(document: Document, input: str, start: str | None = None) -> Json:
    """The verdict and the tree come first, since a window shows only the first lines."""
    from grammar_ls.output.parses import parse_lines
    from grammar_ls.output.traces import trace_lines

    result = document.parse(input, start=start, trace=True)
    lines = list(parse_lines(replace(result, steps=[])))
    if result.steps:
        lines += ["", "Trace", "═════", *trace_lines(result)]
    return {"text": "\n".join(lines), "accepted": result.accepted}


def report(document: Document, input: str | None = None, embedded: bool = False) -> Json:
    from grammar_ls.report.page import report_html

    return {"html": report_html(document, _name(document.path), input, embedded)}


def generate(document: Document, style: str = "descent", start: str | None = None, recover: bool = False) -> Json:
    from grammar_ls.codegen.module import STYLES, Unfit, generate_for

    try:
        source, warnings = generate_for(document, _name(document.path), _one_of("style", style, STYLES), start, recover)
    except Unfit as unfit:
        cause = str(unfit)
        if unfit.symbols:  # The advice of the command line is of no use to someone who has only an editor.
            cfg = document.analysis.cfg
            rules = [quoted(cfg.spell(rule)) for rule in cfg.in_file_order(set(map(cfg.owner, unfit.symbols)))]
            where = "" if document.grammar.native else "Convert it to EBNF, which can state decisions. "
            advice = f"Take the first quick fix in {listed(rules)}, or “Settle every conflict in the file”"
            cause = f"{cause.partition(';')[0]}. {where}{advice}"
        raise Failed(f"No parser was written: {cause}.") from None
    return {"text": source, "warnings": [*_doubts(document), *warnings]}


def compare(document: Document, path: Path | None, text: str | None, saved: bool) -> Json:
    """Compare with the grammar at `path`. Its `text` is given if the editor has it open, and is else read from disk."""
    from grammar_ls.comparison.compare import CannotCompare, compare
    from grammar_ls.output.comparison import comparison_lines

    names = ["the edited text", "the saved version"] if saved else [_name(document.path), _name(path)]
    if names[0] == names[1]:
        names = ["this grammar", str(path or "the other")]
    try:
        text = read_file(path, document.settings.encoding).text if text is None and path else text or ""
    except FileError as error:
        raise Failed(f"Not compared: {error}") from None
    other = open_document(text, path, document.settings)
    try:
        result = compare(document.analysis, other.analysis)
    except CannotCompare as error:
        raise Failed(f"Not compared, because of {names[error.side]}: {error}.") from None
    doubts = [
        f"Note: in {name}, {own}" for name, one in zip(names, (document, other), strict=True) for own in _doubts(one)
    ]
    return {"text": "\n".join([*comparison_lines(result, names), *doubts]), "differ": result.side is not None}


def sentences(
    document: Document, count: int | None = None, start: str | None = None, seed: int | None = None, cover: bool = False
) -> Json:
    from grammar_ls.output.sentences import list_sentences

    if count is not None and count < 0:
        raise BadArgument("`count` cannot be negative")
    if cover and seed is not None:
        raise BadArgument("a cover is not random, so give either `cover` or `seed`")
    found = list_sentences(document.analysis, count, start, seed, cover=cover)
    lines, remarks = found.lines()
    text = "\n".join(line or "ε" for line in lines)
    return {"text": text, "warnings": [*_doubts(document), *filter(None, (*remarks, found.remark))]}


def convert(document: Document, to: str) -> Json:
    from grammar_ls.rewrites.convert import TARGETS, convert
    from grammar_ls.rewrites.refusal import Refused

    try:
        text, dropped = convert(document, _one_of("to", to, TARGETS))
    except Refused as refusal:
        raise Failed(str(refusal)) from None
    return {
        "text": text,
        "warnings": [*_doubts(document), *[f"The conversion dropped {'; '.join(dropped)}."] * bool(dropped)],
    }


def _doubts(document: Document) -> list[str]:
    """A result is only as right as the reading of the grammar."""
    doubts = (finding for finding in document.findings if finding.code == "ambiguous-notation")
    return [finding.headline for finding in islice(doubts, 1)]


def _one_of(field: str, value: str, choices: Collection[str]) -> str:
    if value not in choices:
        raise BadArgument(f"`{field}` must be one of {', '.join(choices)}")
    return value


def _name(path: Path | None) -> str:
    return path.name if path and path.name else "Untitled"
