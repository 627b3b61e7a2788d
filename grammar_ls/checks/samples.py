"""Run each `%accept` and `%reject` line through the general parser."""

from collections.abc import Iterator
from typing import NamedTuple

from grammar_ls import limits
from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.cfg import Cfg
from grammar_ls.checks.finding import Finding
from grammar_ls.checks.phrases import counted, quoted
from grammar_ls.checks.rejections import mismatch
from grammar_ls.grammar.declarations import Sample
from grammar_ls.grammar.model import Block, Place
from grammar_ls.parsers.earley import Earley
from grammar_ls.parsers.lexing.scanner import Vocabulary, scan, vocabulary
from grammar_ls.parsers.result import CannotRun, Failure, OutOfSteps, Token


class _Scanned(NamedTuple):
    tokens: list[Token] | None
    """None if the steps ran out."""
    steps: int


class _Run(NamedTuple):
    tokens: list[Token]
    finished: bool
    failure: Failure | None
    steps: int
    consulted: frozenset[int]
    """The run is valid until an edit touches one of these rules."""


class CheckedSamples(NamedTuple):
    """The findings, and what the next version can reuse."""

    findings: list[Finding]
    vocabulary: Vocabulary
    scans: dict[str, _Scanned]
    runs: dict[tuple[int, str], _Run]


def check_samples(analysis: Analysis, previous: CheckedSamples | None) -> CheckedSamples | None:
    """None if a token pattern cannot be read, which is a finding of its own."""
    cfg, touched = analysis.cfg, analysis.touched or set()
    try:
        known = vocabulary(cfg)
    except CannotRun:
        return None
    scans = previous.scans if previous and previous.vocabulary == known else {}
    runs = previous.runs if previous and analysis.touched is not None else {}
    found, spent = CheckedSamples([], known, {}, {}), 0
    samples = _samples(cfg)
    for number, (block, sample, start) in enumerate(samples):
        place, text = Place(block, sample.start, sample.end), sample.text
        if spent > limits.ALL_SAMPLES_STEPS:
            left = counted(len(samples) - number, "sample")
            message = (
                f"the samples have used their {limits.ALL_SAMPLES_STEPS:,} steps: {left} not checked, from here on"
            )
            found.findings.append(Finding("limit-exceeded", message, place))
            break
        tokens, steps = found.scans[text] = scans.get(text) or _scan(known, text)
        run = runs.get((start, text))
        if tokens is None:
            run = None
        elif not (run and run.tokens == tokens and run.consulted.isdisjoint(touched)):
            run = _run(analysis, start, tokens)
        if run:
            found.runs[start, text] = run
        # A reused run is charged too, so that the findings equal those of a fresh read.
        spent += steps + (run.steps if run else 0)
        found.findings.extend(_findings(cfg, sample, place, start, run))
    return found


def _samples(cfg: Cfg) -> list[tuple[Block, Sample, int]]:
    """Each with its start rule. One that names no rule is reported as an undefined symbol."""
    rules = cfg.grammar.rules
    return [
        (block, sample, cfg.numbers[sample.symbol.key] if sample.symbol else cfg.start[0])
        for block, sample in cfg.grammar.declared(Sample)
        if (sample.symbol.key in rules if sample.symbol else rules)
    ]


def _scan(known: Vocabulary, text: str) -> _Scanned:
    try:
        return _Scanned(*scan(known, text, limits.SAMPLE_STEPS))
    except OutOfSteps:
        return _Scanned(None, limits.SAMPLE_STEPS)


def _run(analysis: Analysis, start: int, tokens: list[Token]) -> _Run:
    parser = Earley(analysis.sets, start, tokens, limits.SAMPLE_STEPS)
    try:
        finished, failure = True, parser.run(derive=False).failure
    except OutOfSteps:
        finished, failure = False, None
    return _Run(tokens, finished, failure, parser.steps, frozenset(parser.alternatives))


def _findings(cfg: Cfg, sample: Sample, place: Place, start: int, run: _Run | None) -> Iterator[Finding]:
    if not sample.text:
        # An empty range cannot be seen, so the directive takes the mark.
        place = place._replace(start=place.block.text.rindex(f"%{sample.directive}", 0, sample.start))
    if not (run and run.finished):
        work = "parsing it" if run else "matching the `%token` patterns"
        message = f"this sample is not checked: {work} takes more than {limits.SAMPLE_STEPS:,} steps"
        yield Finding("limit-exceeded", message, place)
    elif not sample.accepts and not run.failure:
        rule = cfg.spell(start)
        yield Finding("failed-example", f"{quoted(rule)} accepts this input, which it should reject", place, rule)
    elif sample.accepts and run.failure and not cfg.grammar.broken:
        rule, expected = cfg.spell(start), tuple(cfg.spell_set(run.failure.expected))
        if run.tokens:
            _, text, at = run.tokens[min(run.failure.at, len(run.tokens) - 1)]
            place = Place(place.block, sample.start + at, sample.start + at + len(text))
        message = f"{quoted(rule)} rejects this input: {mismatch(cfg, run.tokens, run.failure)}"
        yield Finding("failed-example", message, place, rule, expected)
