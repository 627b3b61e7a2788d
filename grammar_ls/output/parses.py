"""The result of a parse in its written forms."""

from collections.abc import Iterator

from grammar_ls import limits
from grammar_ls.checks.rejections import rejection
from grammar_ls.output.findings.text import excerpt
from grammar_ls.output.json_lines import object_lines
from grammar_ls.output.traces import step_json, trace_lines
from grammar_ls.parsers import tree_forms as trees
from grammar_ls.parsers.result import Failure, Parse
from grammar_ls.parsers.tree import Tree
from grammar_ls.text.escaping import printable
from grammar_ls.text.lines import LineIndex

FORMS = ("text", "productions", "derivation", "tree", "table", "mermaid", "dot", "json")

MOST_ERRORS = 100
"""Errors that the text form shows. JSON has them all."""

_PARSERS = {
    "ll1": "the LL(1) parser",
    "descent": "recursive descent",
    "backtrack": "backtracking descent",
    "lr": "the shift-reduce parser",
    "general": "the general parser",
}


def parse_lines(parse: Parse) -> Iterator[str]:
    """The trace if there is one, the verdict, and then the productions and the tree."""
    if parse.steps:
        yield from trace_lines(parse)
        yield ""
    yield from verdict_lines(parse)
    if parse.accepted:
        numbers, most = parse.productions, limits.TRACE_STEPS
        yield f"productions: {' '.join(map(str, numbers[:most]))}" + f" … cut after {most:,}" * (len(numbers) > most)
    if parse.tree:
        yield ""
        yield from trees.draw_tree(parse.tree)


def verdict_lines(parse: Parse) -> Iterator[str]:
    lines = LineIndex(parse.text)
    for failure in parse.errors[:MOST_ERRORS]:
        _, text, start = parse.token(failure.at)
        number, line, carets = excerpt(parse.text, lines, start, start + len(text))
        yield printable(rejection(parse, failure, lines))
        yield f"  {number} | {line}".rstrip()
        yield f"  {' ' * len(number)} | {carets}"
    if len(parse.errors) > 1:
        yield f"{len(parse.errors):,} errors" + f"; the first {MOST_ERRORS} are shown" * (
            len(parse.errors) > MOST_ERRORS
        )
    if parse.accepted:
        yield "accepted" + ", with more than one tree; this is one of them" * parse.ambiguous
    if parse.cfg.grammar.broken:
        yield "some of the grammar could not be read, so it may accept less than it should"
    yield from (printable(f"note: {note}") for note in parse.scanner_notes)
    note = f" ({parse.note})" if parse.note else ""
    yield printable(f"method: {_PARSERS[parse.method]}, from `{parse.cfg.spell(parse.start)}`{note}")


def result_lines(parse: Parse, form: str) -> Iterator[str]:
    """One form of a parse's tree, and nothing else."""
    assert parse.tree
    if form == "productions":
        return iter([" ".join(map(str, parse.productions))])
    if form == "derivation":
        return _derivation_lines(parse.tree)
    drawn = {"table": trees.sibling_table, "mermaid": trees.tree_mermaid, "dot": trees.tree_dot}
    return drawn[form](parse.tree) if form in drawn else trees.draw_tree(parse.tree)


def _derivation_lines(tree: Tree) -> Iterator[str]:
    forms, cut = trees.leftmost_derivation(tree)
    for count, symbols in enumerate(forms):
        yield printable(f"{'⇒' if count else ' '} {' '.join(symbols) or trees.EMPTY}")
    if cut:
        yield f"… cut after {len(forms):,} lines"


def parse_json(parse: Parse) -> Iterator[str]:
    forms, cut = trees.leftmost_derivation(parse.tree) if parse.accepted and parse.tree else ([], False)
    lines = LineIndex(parse.text)
    errors = [_error_json(parse, failure, lines) for failure in parse.errors]
    fields = {
        "accepted": parse.accepted,
        "method": parse.method,
        "start": parse.cfg.spell(parse.start),
        "ambiguous": parse.ambiguous,
        "productions": parse.productions,
        "derivation": iter(forms) if forms else [],
        "tree": parse.tree and trees.tree_json(parse.tree, parse.cfg),
        "steps": (step_json(parse, step) for step in parse.steps) if parse.steps else [],
        "cut": ["derivation"] * cut + ["steps"] * parse.cut,
        "error": errors[0] if errors else None,
        "errors": iter(errors) if errors else [],
    }
    return object_lines(fields.items())


def _error_json(parse: Parse, failure: Failure, lines: LineIndex) -> dict[str, object]:
    at, expected = failure
    symbol, text, start = parse.token(at)
    line, column = lines.position(start)
    return {
        "index": at,
        "found": parse.cfg.spell(symbol) if parse.cfg.bits[symbol] else text,
        "text": text,
        "expected": parse.cfg.spell_set(expected),
        "line": line + 1,
        "column": column + 1,
        "message": rejection(parse, failure, lines),
    }
