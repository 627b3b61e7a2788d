"""Findings as text for a terminal, each with its source line and carets."""

from collections import Counter
from collections.abc import Callable, Iterator

from grammar_ls.checks.finding import Explanation, Finding, wants_explanation
from grammar_ls.checks.verdict import headline
from grammar_ls.document import Document
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Place
from grammar_ls.output.findings.json import file_name
from grammar_ls.text.characters import cells
from grammar_ls.text.escaping import printable
from grammar_ls.text.lines import LineIndex
from grammar_ls.text.prose import counted

Paint = Callable[[str, str], str]
"""Gives text the colour of a role: a severity, `place` or `gutter`."""

_WINDOW = 110
"""Characters of a source line that are shown."""


def report(
    document: Document, findings: list[Finding], name: str, paint: Paint, explain: bool = False, hints: bool = True
) -> str:
    """Each finding with its source line, then a summary of the file. Without `hints`, those are only counted."""
    listed = [finding for finding in findings if hints or finding.severity != "hint"]
    paragraphs = ["\n".join(finding_lines(document.grammar, finding, name, paint, explain)) for finding in listed]
    summary = f"{paint(printable(name) + ':', 'place')} {headline(document.analysis, findings)} · {tally(findings)}"
    return "\n\n".join([*paragraphs, summary + " (--all lists the hints)" * (len(listed) < len(findings))])


def finding_lines(grammar: Grammar, finding: Finding, name: str, paint: Paint, explain: bool = False) -> Iterator[str]:
    """With `explain`, also the places that lead to a conflict, its trees, and what the searches did not find."""
    label = paint(f"{finding.severity}[{finding.code}]", finding.severity)
    first, *notes = finding.message.split("\n")
    yield f"{paint(_address(grammar, finding.place, name) + ':', 'place')} {label} {printable(first)}"
    number, text, carets = excerpt(grammar.text, grammar.lines, *grammar.span(finding.place))
    blank = " " * len(number)
    yield f"  {paint(f'{number} |', 'gutter')} {text}".rstrip()
    yield f"  {paint(f'{blank} |', 'gutter')} {paint(carets, finding.severity)}"
    if explain or not wants_explanation(finding):
        notes += [f"{_address(grammar, place, name)}: {message}" for message, place in finding.related]
    gutter = paint(f"{blank} =", "gutter")
    yield from (f"  {gutter} {printable(note)}" for note in notes)
    for title, lines in _details(finding.explanation) if explain and finding.explanation else ():
        yield f"  {gutter} {printable(title)}"
        yield from (f"  {blank}   {line}".rstrip() for line in lines)


def _details(explanation: Explanation) -> Iterator[tuple[str, list[str]]]:
    from grammar_ls.checks.explain.display import chain_lines, tree_lines

    if explanation.remark:
        yield explanation.remark, []
    yield from ((f"why {reason.claim}:", chain_lines(reason)) for reason in explanation.reasons)
    if explanation.trees:
        yield "the two trees:" if explanation.whole else "where the two trees differ:", tree_lines(explanation)


def tally(findings: list[Finding]) -> str:
    """Such as `2 errors, 1 warning`."""
    count = Counter[str](finding.severity for finding in findings)
    nouns = (("error", "error"), ("warning", "warning"), ("information", "note"), ("hint", "hint"))
    return ", ".join(counted(count[severity], noun) for severity, noun in nouns if count[severity]) or "no findings"


def _address(grammar: Grammar, place: Place, name: str) -> str:
    line, column = grammar.file_of(place.block).lines.position(grammar.span(place).start)
    return printable(f"{file_name(grammar, place, name)}:{line + 1}:{column + 1}")


def excerpt(source: str, lines: LineIndex, start: int, end: int) -> tuple[str, str, str]:
    """The number of the line where a span starts, the part of it around the span, and carets to put under that."""
    number, column = lines.position(start)
    skipped = max(column - _WINDOW // 2, 0) if column > _WINDOW - 20 else 0
    begin = start - column + skipped
    line = source[begin : begin + _WINDOW + 1].replace("\r", "\n").partition("\n")[0]
    shown = printable(line[:_WINDOW])
    before = ("…" if skipped else "") + shown[: column - skipped]
    marked = shown[column - skipped : end - begin]
    text = before + shown[column - skipped :] + ("…" if len(line) > _WINDOW else "")
    return str(number + 1), text, " " * cells(before) + "^" * max(cells(marked), 1)
