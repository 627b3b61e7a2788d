"""Choose a parser, see that it applies, and run it."""

from collections.abc import Iterable
from itertools import islice

from grammar_ls import limits
from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.decisions.plan import Ignored, Plan
from grammar_ls.analysis.lr.automaton import lr0_automaton
from grammar_ls.analysis.lr.budget import LrBudget, Progress, TooLarge
from grammar_ls.analysis.lr.items import Items
from grammar_ls.analysis.lr.table import TITLES, LrTable, Shift, table_from
from grammar_ls.parsers.backtracking import backtrack
from grammar_ls.parsers.earley import Earley
from grammar_ls.parsers.lexing.scanner import closing_token, scan, vocabulary
from grammar_ls.parsers.predictive import descent_steps, predict, table_steps
from grammar_ls.parsers.result import CannotRun, Parse, Step, Token, step_budget
from grammar_ls.parsers.shift_reduce import shift_reduce
from grammar_ls.parsers.start import start_rule

METHODS = ("auto", "ll1", "descent", "backtrack", "lr", "general")

_WAY_OUT = "the method `general` takes any grammar"


def run(
    analysis: Analysis,
    text: str,
    method: str,
    start: str | None,
    trace: bool,
    ignored: Ignored,
    progress: Progress | None = None,
    share: int = 1,
) -> Parse:
    """`share` inputs divide the steps of one among them. Raises CannotRun."""
    if method not in METHODS:
        raise CannotRun(f"there is no method `{method}`, only {', '.join(METHODS)}")
    cfg = analysis.cfg
    rule = start_rule(cfg, start)
    plan = Plan(analysis, [rule], ignored)
    tokens, _ = scan(vocabulary(cfg), text, steps_for(len(text), share))
    if closing := closing_token(cfg, plan.nonterminals):
        tokens.append(Token(closing, "", len(text.rstrip())))
    budget, note = steps_for(len(tokens), share), ""
    if method == "auto":
        method = "general" if plan.left_recursive or plan.conflicts else "ll1"
        note = "the grammar is not LL(1)" if method == "general" else ""
    steps: Iterable[Step]
    if method == "general":
        derivation, failure, steps, ambiguous, _ = Earley(plan.sets, rule, tokens, budget, trace).run()
    elif method == "lr":
        table = _smallest_table(analysis, rule, progress)
        derivation, failure, steps, ambiguous, _ = shift_reduce(table, rule, tokens, budget, trace)
        note = f"on the {TITLES[table.method]} table"
    elif plan.left_recursive:
        name = cfg.spell(plan.left_recursive[0])
        raise CannotRun(f"`{name}` is left-recursive, so a top-down parser would never end; {_WAY_OUT}")
    elif method == "backtrack":
        derivation, failure, steps, ambiguous, _ = backtrack(cfg, rule, tokens, trace)
    else:
        _refuse_conflicts(plan)
        derivation, failure, _, ambiguous, _ = predict(plan, rule, tokens, step_budget("the LL(1) parser", budget))
        steps = (table_steps if method == "ll1" else descent_steps)(cfg, rule, tokens, derivation)
        note = "the earlier alternative wins each ignored conflict" if plan.conflicts else ""
    told = list(islice(steps, limits.TRACE_STEPS + 1)) if trace else []
    shown, cut = told[: limits.TRACE_STEPS], len(told) > limits.TRACE_STEPS
    return Parse(cfg, method, rule, text, tokens, derivation, failure, shown, cut, ambiguous, note)


def steps_for(size: int, share: int) -> int:
    return limits.PARSE_STEPS // share + limits.STEPS_PER_TOKEN * size


def _refuse_conflicts(plan: Plan) -> None:
    cfg = plan.sets.cfg
    if conflict := next(iter(plan.obstacles.conflicts), None):
        token = "".join(f" on `{spelled}`" for spelled in cfg.spell_set(conflict.tokens)[:1])
        rule = cfg.spell(cfg.owner(conflict.symbol))
        raise CannotRun(f"the grammar is not LL(1): `{rule}` cannot choose{token}; {_WAY_OUT}")


def _smallest_table(analysis: Analysis, start: int, progress: Progress | None) -> LrTable:
    cfg = analysis.cfg
    try:
        lr0 = lr0_automaton(Items(analysis, None if start in cfg.start else start), LrBudget(TITLES["lr0"], progress))
        for method, title in TITLES.items():
            table = table_from(lr0, method, LrBudget(title, progress))
            if not (conflict := next(table.conflicts(), None)):
                return table
            # Splitting states never removes a shift/reduce conflict.
            if method == "lalr" and isinstance(conflict.actions[0], Shift):
                break
    except TooLarge as stop:
        raise CannotRun(f"{stop}; {_WAY_OUT}") from None
    assert conflict
    kind = "shift/reduce" if isinstance(conflict.actions[0], Shift) else "reduce/reduce"
    token = cfg.spell(conflict.terminal)
    raise CannotRun(f"the grammar is not LR(1): it has a {kind} conflict on `{token}`; {_WAY_OUT}")
