"""The input at the top of the preview, as data for input.js: its verdict, its errors and its tree."""

from itertools import islice, pairwise
from typing import Any

from grammar_ls.analysis.cfg import Choice
from grammar_ls.checks.rejections import rejection
from grammar_ls.document import Document
from grammar_ls.parsers.result import CannotRun, Parse
from grammar_ls.parsers.tree import Tree
from grammar_ls.report.links import range_of, source_link
from grammar_ls.text.characters import abridged
from grammar_ls.text.escaping import printable
from grammar_ls.text.lines import LineIndex
from grammar_ls.text.prose import counted

MOST_NODES = 50_000
MOST_ERRORS = 100
_MOST_TEXT = 60


def parsed_input(document: Document, text: str) -> dict[str, Any]:
    """`pieces` is the text, cut so that every second piece is the token of an error."""
    try:
        parse, notes = _parse(document, text)
    except CannotRun as refusal:
        return {"pieces": [text], "verdict": "not parsed", "errors": [], "note": printable(str(refusal))}
    lines, cuts, errors = LineIndex(text), [0], []
    for failure in parse.errors[:MOST_ERRORS]:
        token = parse.token(failure.at)
        start, end = max(token.start, cuts[-1]), max(token.start + len(token.text), cuts[-1])
        cuts += [start, end]
        message = rejection(parse, failure, lines).removeprefix("rejected at ")
        errors.append({"message": printable(message), "range": range_of(lines, start, end)})
    accepted = "accepted" + ", with more than one tree" * parse.ambiguous
    tree = _tree(parse, parse.tree) if parse.tree else {"nodes": []}
    notes += [f"The tree stops after {MOST_NODES:,} nodes."] * (len(tree["nodes"]) == MOST_NODES)
    return tree | {
        "pieces": [text[start:end] for start, end in pairwise([*cuts, len(text)])],
        "accepted": parse.accepted,
        "verdict": accepted if parse.accepted else f"rejected: {counted(len(parse.errors), 'error')}",
        "errors": errors,
        "note": printable(" ".join(notes)),
    }


def _parse(document: Document, text: str) -> tuple[Parse, list[str]]:
    parse = document.parse(text)
    notes = [f"{note[:1].upper()}{note[1:]}." for note in parse.scanner_notes]
    if parse.accepted:
        return parse, notes
    try:
        return document.parse(text, recover=True), notes
    except CannotRun as refusal:
        return parse, [*notes, f"Only the first error is shown: {refusal}."]


def _tree(parse: Parse, tree: Tree) -> dict[str, Any]:
    """The nodes, parents first. A rule's node has an index into `sources`, the links to the alternatives."""
    numbers: dict[Choice, int] = {}
    nodes = []
    for node, depth in islice(tree.walk(), MOST_NODES):
        kind = "error" if node.error else "terminal" if node.text is not None else "rule"
        data = {
            "depth": depth,
            "kind": kind,
            "name": printable(f"missing {node.missing}" if node.missing else node.name),
        }
        if node.text and node.text not in (node.name, node.name[1:-1]):
            data["text"] = printable(abridged(node.text, _MOST_TEXT))
        if node.choice:
            data["source"] = numbers.setdefault(node.choice, len(numbers))
            data |= {} if node.children else {"text": "ε"}
        nodes.append(data)
    cfg = parse.cfg
    return {"nodes": nodes, "sources": [source_link(cfg.grammar, cfg.place(*choice)) for choice in numbers]}
