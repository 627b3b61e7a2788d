"""The Python API: functions with the same results as the commands of their names give in JSON."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from grammar_ls.comparison import compare as comparing
from grammar_ls.document import Document
from grammar_ls.opening import open_document, project_settings
from grammar_ls.output.comparison import comparison_json
from grammar_ls.output.findings.json import finding_json
from grammar_ls.output.sentences import list_sentences
from grammar_ls.output.sets.json import analysis_json
from grammar_ls.parsers.result import CannotRun
from grammar_ls.rewrites import convert as converting
from grammar_ls.rewrites import fix as fixing
from grammar_ls.rewrites import settle as settling
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.settings import Settings, Severity
from grammar_ls.text.files import FileError as FileError
from grammar_ls.text.files import read_file

Source = str | os.PathLike[str]
"""A string is the text of a grammar. A path is a file, read with its imports and its `grammar-ls.toml`."""


@dataclass(frozen=True, kw_only=True)
class Diagnostic:
    """Lines and columns count characters from 1, and the end is the first place after the range."""

    code: str
    severity: Severity
    message: str
    line: int
    column: int
    end_line: int
    end_column: int
    rule: str | None
    tokens: tuple[str, ...]
    example: tuple[str, ...] | None
    """A shortest input that reaches the conflict. Its last token is the lookahead."""
    ambiguous: tuple[str, ...] | None
    """A sentence that has two trees."""
    k: int | None
    """The least lookahead that settles the conflict, as strong LL(k)."""


@dataclass(frozen=True, kw_only=True)
class AlternativeSets:
    symbols: tuple[str, ...]
    predict: frozenset[str]


@dataclass(frozen=True, kw_only=True)
class RuleSets:
    nullable: bool
    first: frozenset[str]
    """Never holds ε: see `nullable`."""
    follow: frozenset[str]
    """`$` is the end of input."""
    alternatives: tuple[AlternativeSets, ...]


@dataclass(frozen=True, kw_only=True)
class GrammarSets:
    notation: str
    start: tuple[str, ...]
    ll1: bool
    rules: dict[str, RuleSets]
    """By name, in file order."""


@dataclass(frozen=True, kw_only=True)
class Fixed:
    text: str
    ll1: bool
    steps: tuple[str, ...]
    """What was done, in words."""
    remaining: tuple[Diagnostic, ...]
    """The diagnostics of `text`."""


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """If neither `differ` nor `proved` holds, no difference was found."""

    differ: bool
    sentence: tuple[str, ...] | None
    """A sentence that only one of the grammars has."""
    found_in: Literal["first", "second"] | None
    proved: bool
    same_up_to: int
    """The grammars have the same sentences of up to so many tokens."""
    remarks: tuple[str, ...]
    """What else differs, such as decisions or token patterns."""


@dataclass(frozen=True, kw_only=True)
class Converted:
    text: str
    dropped: tuple[str, ...]
    """What the new text lacks, in words, such as `3 actions`."""


def check(source: Source, *, strict: bool = False) -> list[Diagnostic]:
    """What is wrong in a grammar, in file order. `strict` holds other tools' files to LL(1) too."""
    return _diagnostics(_open(source, strict))


def analyze(source: Source) -> GrammarSets:
    """Nullable, FIRST, FOLLOW and PREDICT. Text that cannot be read is left out, and `check` reports it."""
    data = analysis_json(_open(source).analysis)
    rules = {rule["name"]: _rule_sets(rule) for rule in data["rules"]}
    return GrammarSets(notation=data["notation"], start=tuple(data["start"]), ll1=data["ll1"], rules=rules)


def fix(source: Source, *, strict: bool = False, settle: bool = False) -> Fixed:
    """The grammar, rewritten until it is LL(1), or with `settle` until it gives a parser. No file is changed."""
    fixed = (settling.settle if settle else fixing.fix)(_open(source, strict))
    document = fixed.document
    remaining = tuple(_diagnostics(document))
    return Fixed(text=document.text, ll1=document.analysis.ll1, steps=fixed.steps, remaining=remaining)


def sentences(
    source: Source,
    *,
    count: int | None = None,
    start: str | None = None,
    seed: int | None = None,
    max_length: int | None = None,
    cover: bool = False,
) -> list[tuple[str, ...]]:
    """The shortest sentences, or with `seed` random ones, or a `cover`. Raises ValueError if they cannot be listed."""
    if (cover and seed is not None) or min(count or 0, max_length or 0) < 0:
        raise ValueError("a cover takes no seed" if cover and seed is not None else "a number is negative")
    try:
        found = list_sentences(_open(source).analysis, count, start, seed, max_length, cover)
    except CannotRun as error:
        raise ValueError(str(error)) from None
    if found.cut:
        raise ValueError(found.remark)
    return [*map(tuple, found.tokens())]


def compare(first: Source, second: Source) -> Comparison:
    """Whether two grammars have the same language. Raises ValueError if one cannot be read or has no rules."""
    try:
        result = comparing.compare(_open(first).analysis, _open(second).analysis)
    except comparing.CannotCompare as error:
        raise ValueError(f"the {('first', 'second')[error.side]} grammar: {error}") from None
    data = comparison_json(result)
    return Comparison(
        differ=data["differ"],
        sentence=result.sentence if data["differ"] else None,
        found_in=data["in"],
        proved=result.proved,
        same_up_to=result.same_up_to,
        remarks=result.remarks,
    )


def convert(source: Source, to: Literal["bnf", "ebnf"]) -> Converted:
    """The same language in native BNF or EBNF. Raises ValueError if the grammar cannot be read."""
    try:
        converted = converting.convert(_open(source), to)
    except Refused as refusal:
        raise ValueError(str(refusal)) from None
    return Converted(text=converted.text, dropped=tuple(converted.dropped))


def _open(source: Source, strict: bool = False) -> Document:
    if isinstance(source, str):
        return open_document(source, None, Settings(strict=strict))
    path = Path(source)
    settings = project_settings(path.parent, strict)
    return open_document(read_file(path, settings.encoding).text, path, settings)


def _diagnostics(document: Document) -> list[Diagnostic]:
    return [_diagnostic(finding_json(document.grammar, finding, "")) for finding in document.explained()]


def _diagnostic(data: dict[str, Any]) -> Diagnostic:
    start, end, example, ambiguous = data["range"]["start"], data["range"]["end"], data["example"], data["ambiguous"]
    return Diagnostic(
        **{name: data[name] for name in ("code", "severity", "message", "rule", "k")},
        line=start["line"],
        column=start["column"],
        end_line=end["line"],
        end_column=end["column"],
        tokens=tuple(data["tokens"]),
        example=(*example["prefix"], example["lookahead"]) if example else None,
        ambiguous=None if ambiguous is None else tuple(ambiguous),
    )


def _rule_sets(data: dict[str, Any]) -> RuleSets:
    return RuleSets(
        nullable=data["nullable"],
        first=frozenset(data["first"]),
        follow=frozenset(data["follow"]),
        alternatives=tuple(
            AlternativeSets(symbols=tuple(entry["symbols"]), predict=frozenset(entry["predict"]))
            for entry in data["alternatives"]
        ),
    )
