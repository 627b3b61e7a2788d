"""Findings as JSON data."""

from typing import Any

from grammar_ls.checks.finding import Explanation, Finding
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Place


def range_json(grammar: Grammar, place: Place) -> dict[str, dict[str, int]]:
    """Lines and columns count characters from 1."""
    lines = grammar.file_of(place.block).lines
    start, end = map(lines.position, grammar.span(place))
    return {
        "start": {"line": start[0] + 1, "column": start[1] + 1},
        "end": {"line": end[0] + 1, "column": end[1] + 1},
    }


def file_name(grammar: Grammar, place: Place, own: str) -> str:
    """The name of the file that holds `place`, where `own` is that of `grammar`."""
    return own if grammar.owns(place.block) else str(grammar.file_of(place.block).path)


def finding_json(grammar: Grammar, finding: Finding, name: str) -> dict[str, Any]:
    found = finding.explanation or Explanation()
    return {
        "file": name,
        "code": finding.code,
        "severity": finding.severity,
        "message": finding.message,
        "rule": finding.rule,
        "tokens": list(finding.tokens),
        "range": range_json(grammar, finding.place),
        "related": [
            {"message": message, "range": range_json(grammar, place), "file": file_name(grammar, place, name)}
            for message, place in finding.related
        ],
        "example": found.example and {"prefix": list(found.example.prefix), "lookahead": found.example.lookahead},
        "ambiguous": None if found.ambiguous is None else list(found.ambiguous),
        "k": found.k,
        "remark": found.remark or None,
    }
