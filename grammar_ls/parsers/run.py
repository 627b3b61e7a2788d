"""Choose a parser, see that it applies, and run it."""

from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from grammar_ls import limits
from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.decisions.plan import Plan
from grammar_ls.analysis.ll.conflicts import Ignored
from grammar_ls.budget import Budget, Progress
from grammar_ls.parsers.backtracking import backtrack
from grammar_ls.parsers.deciding import DecidingParser
from grammar_ls.parsers.earley import Earley, tokens_in_context
from grammar_ls.parsers.lexing.scanner import closing_token, scanner_of
from grammar_ls.parsers.observers import Trace
from grammar_ls.parsers.predictive import descent_steps, predict, table_steps
from grammar_ls.parsers.result import WAY_OUT, CannotRun, Outcome, Parse, Token, lookaheads, step_budget
from grammar_ls.parsers.shift_reduce import LrParser
from grammar_ls.parsers.start import start_rule

METHODS = ("auto", "ll1", "descent", "backtrack", "lr", "general")

GENERAL_STEPS_PER_TOKEN = 5_000
"""Steps for each token of the general parser, and of one that backtracks. Most languages take under 50, but a
very ambiguous grammar thousands.
"""

GENERAL_STEPS = 12_000_000
"""The most that those add up to, which keeps the item sets within about 1 GiB."""


def run(
    analysis: Analysis,
    text: str,
    method: str,
    start: str | None,
    trace: bool,
    ignored: Ignored,
    progress: Progress | None = None,
    share: int = 1,
    recover: bool = False,
) -> Parse:
    """`share` inputs divide the steps of one among them. Raises CannotRun."""
    if method not in METHODS:
        raise CannotRun(f"there is no method `{method}`, only {', '.join(METHODS)}")
    cfg = analysis.cfg
    plan = Plan(analysis, [start_rule(cfg, start)], ignored)
    method, note = _automatic(plan) if method == "auto" else (method, _check(plan, method, recover))
    parser = _Parser(analysis, plan, method, trace, progress, share)
    scanner = scanner_of(cfg)
    tokens = _tokens(plan, text, share, recover)
    outcome = parser.parse(tokens + _closing(plan, text), recover)
    split = _other_split(plan, text, share) if outcome.failure and scanner.lexer.dynamic and method != "lr" else None
    if split and not (retried := parser.parse(split, False)).failure:
        tokens, outcome = split, retried
        note = "; ".join(filter(None, [note, "the longest matches give no sentence, so other tokens are taken"]))
    named = scanner.by_names(text) if outcome.failure and scanner.complete else None
    if named and not (retried := parser.parse(named + _closing(plan, text), False)).failure:
        tokens, outcome = named, retried
        note = "; ".join(filter(None, [note, "the input is read as the names of tokens"]))
    derivation, failure, steps, ambiguous, errors = outcome
    return Parse(
        cfg,
        method,
        plan.starts[0],
        text,
        tokens + _closing(plan, text),
        derivation,
        failure,
        steps[: limits.TRACE_STEPS],
        len(steps) > limits.TRACE_STEPS,
        ambiguous,
        parser.lr.note if method == "lr" else note,
        errors,
        scanner.notes,
    )


def steps_for(size: int, share: int) -> int:
    return limits.PARSE_STEPS // share + limits.STEPS_PER_TOKEN * size


def _general_budget(size: int, share: int) -> Budget:
    steps = limits.PARSE_STEPS // share + min(GENERAL_STEPS_PER_TOKEN * size, GENERAL_STEPS // share)
    return step_budget("the general parser", max(steps, steps_for(size, share)))


def _tokens(plan: Plan, text: str, share: int, recover: bool) -> list[Token]:
    scanner, budget = scanner_of(plan.cfg), step_budget("splitting the input into tokens", steps_for(len(text), share))
    if not scanner.contextual:
        return scanner.scan(text, budget, recover)
    read = scanner.stream(text, budget).next
    return tokens_in_context(plan.sets, plan.starts[0], read, _general_budget(len(text), share), recover)


def _other_split(plan: Plan, text: str, share: int) -> list[Token] | None:
    from grammar_ls.parsers.lexing.dynamic import tokens_of_a_sentence

    return tokens_of_a_sentence(plan.sets, plan.starts[0], text, _general_budget(len(text), share))


def _closing(plan: Plan, text: str) -> list[Token]:
    closing = closing_token(plan.cfg, plan.nonterminals)
    return [Token(closing, "", len(text.rstrip()))] if closing else []


def _automatic(plan: Plan) -> tuple[str, str]:
    """The method, and why. A file's decisions are followed if they leave nothing open."""
    if not (plan.left_recursive or plan.conflicts):
        return "ll1", ""
    decisions = plan.decisions
    if plan.obstacles or not (plan.climbing or any(map(decisions.settlement, plan.conflicts))):
        return "general", "the grammar is not LL(1)"
    return "descent" if plan.climbing or plan.backtracks else "ll1", _decisions_note(plan)


def _decisions_note(plan: Plan) -> str:
    settlements = [plan.decisions.settlement(conflict) for conflict in plan.conflicts]
    greedy = any(own and own.kind == "greedy" for own in settlements)
    means = ["precedence climbing"] * bool(plan.climbing) + ["greedy tokens"] * greedy
    means += ["backtracking"] * plan.backtracks
    notes = [f"with {', '.join(means)}"] * bool(means)
    return "; ".join(notes + ["the earlier alternative wins each ignored conflict"] * (not all(settlements)))


def _check(plan: Plan, method: str, recover: bool) -> str:
    """Raises CannotRun if the method does not apply. Returns the note on its run."""
    cfg = plan.cfg
    if recover and method in ("lr", "backtrack"):
        raise CannotRun(f"the method `{method}` stops at the first error; `auto` can go on")
    if method in ("general", "lr"):
        return ""
    if recursive := plan.obstacles.left_recursive:
        name = cfg.spell(recursive[0])
        raise CannotRun(f"`{name}` is left-recursive, so a top-down parser would never end; {WAY_OUT}")
    if method != "descent" and (plan.climbing or (method == "ll1" and plan.backtracks)):
        means = "precedence" if plan.climbing else "`%backtrack`"
        raise CannotRun(f"the method `{method}` cannot follow {means}; the method `descent` can")
    if method == "backtrack":
        return "it tries every alternative, whatever the file decides" * plan.decisions.stated
    _, conflicts, hidden = plan.obstacles
    for head, tokens in [*((own.symbol, own.tokens) for own in conflicts), *((own.rule, own.tokens) for own in hidden)]:
        token = "".join(f" on `{spelled}`" for spelled in cfg.spell_set(tokens)[:1])
        raise CannotRun(f"the grammar is not LL(1): `{cfg.spell(cfg.owner(head))}` cannot choose{token}; {WAY_OUT}")
    return _decisions_note(plan)


@dataclass
class _Parser:
    """One method, ready for any list of tokens."""

    analysis: Analysis
    plan: Plan
    method: str
    trace: bool
    progress: Progress | None
    share: int

    @cached_property
    def lr(self) -> LrParser:
        return LrParser(self.analysis, self.plan.starts[0], self.progress)

    def parse(self, tokens: list[Token], recover: bool) -> Outcome:
        plan, cfg, start, trace = self.plan, self.plan.cfg, self.plan.starts[0], self.trace
        if self.method == "lr":
            return self.lr.parse(
                tokens, step_budget("the shift-reduce parser", steps_for(len(tokens), self.share)), trace
            )
        if self.method == "backtrack":
            return backtrack(cfg, start, tokens, trace)
        budget = _general_budget(len(tokens), self.share)
        if self.method == "general":
            return Earley(plan.sets, start, tokens, budget, trace, plan.decisions).run(recover=recover)
        if not (plan.climbing or plan.backtracks):
            outcome = predict(plan, start, tokens, step_budget("the LL(1) parser", steps_for(len(tokens), self.share)))
            if not (outcome.failure and recover):
                steps = (table_steps if self.method == "ll1" else descent_steps)(cfg, start, tokens, outcome.derivation)
                return outcome._replace(steps=list(islice(steps, limits.TRACE_STEPS + 1)) if trace else [])
        observer = Trace(plan, tokens, table=self.method == "ll1") if trace else None
        budget = step_budget("recursive descent", budget.steps)
        outcome = DecidingParser(plan).run(start, lookaheads(cfg, tokens), budget, observer, recover)
        return outcome._replace(steps=observer.steps if observer else [])
