"""Give the operators of a rule the usual levels, with `%left`, `%right` and `%nonassoc` lines."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.analysis.decisions.decisions import decisions_of
from grammar_ls.analysis.ll.conflicts import NOT_LL1
from grammar_ls.ide.actions.action import Action, Offer, Rank
from grammar_ls.ide.actions.changes import fixed
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.decisions import declare_precedence

_NOT_ASSOCIATIVE = frozenset(
    ["-", "−", "/", "÷", "%", "//", "<<", ">>", "minus", "sub", "div", "divide", "slash", "mod"]
)


def offers(context: Context) -> Iterator[Offer]:
    cfg = context.analysis.cfg
    if not (context.grammar.native and context.key and (findings := context.rule_findings(NOT_LL1))):
        return
    decisions, number = decisions_of(context.analysis), cfg.numbers[context.key]
    rule = decisions.operator_rule(number) or decisions.written_out_in(number)
    # A list without separators is left-recursive too, but has no sign to declare.
    if rule and not rule.settled and (rule.ambiguous or all(own.kind != "juxtaposition" for own in rule.operators)):
        make = partial(fixed, declare_precedence, context.document, cfg.keys[rule.rule])
        # `E -> E - T | T` is not ambiguous, but removing its left recursion would regroup `a - b - c`.
        signs = (sign for own in rule.operators for sign in cfg.members(own.signs))
        first = rule.ambiguous or any(cfg.keys[sign].strip('"').lower() in _NOT_ASSOCIATIVE for sign in signs)
        yield Offer(
            "Declare precedence",
            make,
            findings,
            "",
            "Declare precedence for every rule",
            None if first else Rank.SEARCH,
        )


ACTION = Action("declare-precedence", "quickfix", Rank.DECLARATION, offers, needs_trial=True)
