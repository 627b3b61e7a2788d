"""Run each `%accept` and `%reject` line through the general parser, and through the deciding one if there is one."""

from collections.abc import Iterator
from functools import cache, partial
from typing import NamedTuple

from grammar_ls import limits
from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.cfg import END, Cfg
from grammar_ls.analysis.decisions.decisions import Decisions, decisions_of
from grammar_ls.analysis.decisions.plan import Plan
from grammar_ls.budget import OutOfSteps
from grammar_ls.checks.families.lost_sentences import may_lose
from grammar_ls.checks.finding import HELP, NOTE, Finding
from grammar_ls.checks.ignores import is_ignored
from grammar_ls.checks.rejections import mismatch
from grammar_ls.grammar.declarations import Sample
from grammar_ls.grammar.model import Block, Place
from grammar_ls.parsers.deciding import DecidingParser
from grammar_ls.parsers.earley import Earley, tokens_in_context
from grammar_ls.parsers.lexing.scanner import Scanner, scanner_of
from grammar_ls.parsers.observers import DecisionLog
from grammar_ls.parsers.result import CannotRun, Failure, Token, lookaheads, step_budget
from grammar_ls.text.prose import counted, quoted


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
    cause: str = ""
    """The decision that made a sentence of the grammar fail."""


class CheckedSamples(NamedTuple):
    """The findings, and what the next version can reuse."""

    findings: list[Finding]
    scanner: Scanner
    scans: dict[str, _Scanned]
    runs: dict[tuple[int, str], _Run]


def check_samples(analysis: Analysis, previous: CheckedSamples | None) -> CheckedSamples | None:
    """None if a token pattern cannot be read, which is a finding of its own."""
    cfg, touched = analysis.cfg, analysis.touched or set()
    try:
        scanner = scanner_of(cfg)
        same = previous and previous.scanner == scanner and not scanner.contextual
        if not same:
            _ = scanner.nfa
    except CannotRun:
        return None
    scans = previous.scans if previous and same else {}
    runs = previous.runs if previous and analysis.touched is not None else {}
    found, spent = CheckedSamples([], scanner, {}, {}), 0
    samples, parsers = _samples(cfg), cache(partial(_deciding_parser, analysis))
    nonassociative = any(level.associativity == "nonassoc" for level in cfg.grammar.precedence.values())
    for number, (block, sample, start) in enumerate(samples):
        place, text = Place.of(block, sample), sample.text
        if spent > limits.ALL_SAMPLES_STEPS:
            left = counted(len(samples) - number, "sample")
            message = (
                f"the samples have used their {limits.ALL_SAMPLES_STEPS:,} steps: {left} not checked, from here on"
            )
            found.findings.append(Finding("limit-exceeded", message, place))
            break
        tokens, steps = found.scans[text] = scans.get(text) or _scan(analysis, start, text)
        run = runs.get((start, text))
        if tokens is None:
            run = None
        elif not (run and run.tokens == tokens and run.consulted.isdisjoint(touched)):
            run = _run(analysis, start, tokens)
        if run and run.failure and scanner.complete and (named := scanner.by_names(text)):
            retried = _run(analysis, start, named)
            run = run if retried.failure else retried
        if run:
            found.runs[start, text] = run
        # A reused run is charged too, so that the findings equal those of a fresh read.
        spent += steps + (run.steps if run else 0)
        if run and run.finished and not run.failure and nonassociative:
            run = _run(analysis, start, run.tokens, decisions_of(analysis))._replace(cause="`%nonassoc`")
            spent += run.steps
        if run and run.finished and not run.failure and (parser := parsers(start)):
            run = _decided(parser, start, run)
            spent += run.steps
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


def _scan(analysis: Analysis, start: int, text: str) -> _Scanned:
    scanner, budget = scanner_of(analysis.cfg), step_budget("the scanner", limits.SAMPLE_STEPS)
    try:
        if scanner.contextual:
            tokens = tokens_in_context(analysis.sets, start, scanner.stream(text, budget).next, budget, False)
        else:
            tokens = scanner.scan(text, budget)
        return _Scanned(tokens, budget.spent)
    except OutOfSteps:
        return _Scanned(None, limits.SAMPLE_STEPS)


def _run(analysis: Analysis, start: int, tokens: list[Token], decisions: Decisions | None = None) -> _Run:
    budget = step_budget("the general parser", limits.SAMPLE_STEPS)
    parser = Earley(analysis.sets, start, tokens, budget, decisions=decisions)
    try:
        finished, failure = True, parser.run(derive=decisions is not None).failure
    except OutOfSteps:
        finished, failure = False, None
    return _Run(tokens, finished, failure, parser.steps, frozenset(parser.alternatives))


def _deciding_parser(analysis: Analysis, start: int) -> DecidingParser | None:
    """None if the file decides nothing, or has left recursion that no top-down parser can run."""
    grammar = analysis.grammar
    if grammar.broken or not may_lose(analysis):
        return None
    plan = Plan(analysis, [start], partial(is_ignored, analysis.cfg), nonassoc=False)
    return DecidingParser(plan) if plan.runnable and (grammar.native or not plan.obstacles) else None


def _decided(parser: DecidingParser, start: int, run: _Run) -> _Run:
    """What becomes of a sentence of the grammar. A conflict that is still open has a finding of its own."""
    plan, budget = parser.plan, step_budget("the deciding parser", limits.SAMPLE_STEPS)
    terminals = [*(token.symbol for token in run.tokens), END]
    log = DecisionLog(plan, terminals)
    try:
        failure = parser.run(start, lookaheads(plan.cfg, run.tokens), budget, log).failure
    except OutOfSteps:
        return run._replace(finished=False, steps=budget.steps)
    obstacles = [(own.symbol, own.tokens) for own in plan.obstacles.conflicts]
    obstacles += [(own.rule, own.tokens) for own in plan.obstacles.hidden]
    met = {(own.head, plan.cfg.bits[terminals[own.position]]) for own in log.decisions if not own.settlement}
    if not failure or any(head == own and token & tokens for head, token in met for own, tokens in obstacles):
        return run._replace(steps=budget.spent)
    causes = [own.settlement for own in log.decisions if own.position <= failure.at]
    cause = "an ignored conflict" if causes and not causes[-1] else "precedence"
    if causes and (last := causes[-1]):
        cause = plan.decisions.describe(last)
    return run._replace(failure=failure, steps=budget.spent, cause=cause)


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
        subject = f"the parser of {quoted(rule)}" if run.cause else quoted(rule)
        message = f"{subject} rejects this input: {mismatch(cfg, run.tokens, run.failure, HELP)}"
        message += run.cause and f"{NOTE}the grammar derives it, but it is lost to {run.cause}"
        yield Finding("failed-example", message, place, rule, expected)
