"""Left recursion: rules that can begin with themselves."""

from collections.abc import Iterator
from typing import NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.cfg import Cfg
from grammar_ls.analysis.decisions.decisions import decisions_of
from grammar_ls.analysis.decisions.operators import Operator
from grammar_ls.analysis.decisions.patterns import Pattern, recursion_pattern
from grammar_ls.analysis.ll.conflicts import LEFT_RECURSION
from grammar_ls.analysis.sets.sets import Sets
from grammar_ls.checks import phrases
from grammar_ls.checks.context import Context
from grammar_ls.checks.finding import HELP, NOTE, Code, Finding, Related
from grammar_ls.checks.wording.advice import (
    CHARACTER_LEVEL,
    has_directive,
    lexical_advice,
    operator_advice,
    spelled_tokens,
)
from grammar_ls.text import prose

CODES = (Code(LEFT_RECURSION, "error", "A rule can begin with itself."),)

_MOST_CALLS = 40
"""Calls to follow in search of the way back. On a longer cycle only the start of the path is shown."""
_SHOWN = 5

_Entry = tuple[Finding, set[int]]
"""A finding, which holds until an edit touches one of these symbols."""


class _Call(NamedTuple):
    """`callee` can stand first in a production of `caller`."""

    caller: int
    number: int
    dot: int
    callee: int


def check(context: Context) -> Iterator[Finding]:
    cfg, decisions = context.cfg, decisions_of(context.analysis)
    for rule, (finding, _) in context.reuse(_update).items():
        ruling = context.severities.of_finding(finding, "error")
        if settlement := decisions.recursion(rule):
            if context.strict:
                note = f"it is settled by {decisions.describe(settlement)}, but `strict` asks for LL(1)"
                yield finding._replace(message=finding.headline + NOTE + note)
            elif ruling and ruling.severity == "error":
                yield finding
        elif ruling and ruling.severity == "hint":
            yield finding
        elif (characters := spelled_tokens(context.analysis)) and characters.clash_in(rule, 0):
            message = finding.headline + HELP + lexical_advice(cfg, characters)
            yield finding._replace(message=message, pattern=Pattern(CHARACTER_LEVEL, rule, 0))
        elif ruling and finding.related and context.severities.takes_direct_recursion():
            advice = "inline one rule of this cycle into the other, which may then begin with itself"
            yield finding._replace(message=finding.headline + HELP + advice)
        elif not ruling and (pattern := recursion_pattern(decisions, rule)):
            yield _operator_rule(cfg, finding, pattern, decisions.operator_rules[pattern.rule].missing)
        else:
            yield finding


def _operator_rule(cfg: Cfg, finding: Finding, pattern: Pattern, missing: list[Operator]) -> Finding:
    """The mark goes to the first operator that has no level."""
    names: dict[str, None] = {}
    for operator in missing:
        if operator.kind == "juxtaposition":
            names[phrases.alternative(cfg, *operator.choice, 40)] = None
        else:
            names |= dict.fromkeys(phrases.token_name(cfg, sign) for sign in cfg.members(operator.signs))
    title = f"left recursion in the operator rule {phrases.name(cfg, pattern.rule)}"
    verb, advice = "have" if len(names) > 1 else "has", operator_advice(cfg)
    if all(operator.kind == "juxtaposition" for operator in missing) and has_directive(cfg, "left"):
        advice = "declare precedence: end it with `%prec NAME`, and write `%left NAME`"
    forms = (f"{title}: {prose.listed([*names], most=most)} {verb} no precedence" for most in (6, 3, 1))
    message = phrases.fitting(forms, title) + HELP + advice
    own = [choice for choice in missing[0].form.choices[::-1] if cfg.owner(choice[0]) == finding.symbol]
    return finding._replace(message=message, place=cfg.place(*own[0]) if own else finding.place, pattern=pattern)


def _update(analysis: Analysis, previous: dict[int, _Entry] | None) -> dict[int, _Entry]:
    touched, reporter = analysis.touched, _Reporter(analysis.sets)
    old = (
        {}
        if touched is None or not previous
        else {rule: own for rule, own in previous.items() if touched.isdisjoint(own[1])}
    )
    rules = (rule for rule in analysis.sets.cycles if rule not in analysis.cfg.helpers)
    return {rule: old.get(rule) or reporter.entry(rule) for rule in rules}


class _Reporter:
    def __init__(self, sets: Sets) -> None:
        self.sets = sets
        self.known_calls: dict[int, dict[int, _Call]] = {}

    def entry(self, rule: int) -> _Entry:
        cfg = self.sets.cfg
        path, consulted = self.cycle_through(rule)
        named = [call for call in path if call.callee not in cfg.helpers]
        spelled = cfg.spell(rule)
        subject = prose.quoted(spelled)
        own = path[: path.index(named[0]) + 1]
        hidden = [symbol for call in own for symbol in cfg.productions[call.caller][call.number][: call.dot]]
        consulted.update(hidden)
        if named[0].callee == rule:
            title = f"{'hidden ' * bool(hidden)}left recursion"
            claim = f"{subject} can begin with itself"
            claims = [f"{claim} in {phrases.alternative(cfg, rule, path[0].number, 40)}", claim]
        else:
            title, claims = "indirect left recursion", []
            for most in (_SHOWN, 2):
                stops = [prose.quoted(cfg.spell(call.callee)) for call in named[:most]]
                if named[-1].callee != rule or len(named) > most:
                    stops = [*stops[: most - 1], "…", subject]
                claims.append(" → ".join([subject, *stops]))
        empty = hidden and f", as {prose.listed([phrases.name(cfg, symbol) for symbol in hidden])} can be empty"
        message = phrases.fitting((f"{title}: {claim}{empty or ''}" for claim in claims), f"{title} in {subject}")
        message += f"{HELP}remove the left recursion, on which a top-down parser would loop without reading a token"
        related = tuple(
            Related(
                f"{phrases.name(cfg, cfg.owner(call.caller))} can begin with {phrases.name(cfg, call.callee)}",
                cfg.place(*call[:3]),
            )
            for call in named[1:4]
        )
        finding = Finding(LEFT_RECURSION, message, cfg.place(*named[0][:3]), spelled, (), related, symbol=rule)
        return finding, consulted

    def calls(self, caller: int) -> dict[int, _Call]:
        """The first way in which `caller` can begin with each member of its cycle."""
        if caller not in self.known_calls:
            calls = self.known_calls[caller] = {}
            for number, production in enumerate(self.sets.cfg.productions[caller]):
                for dot, callee in enumerate(self.sets.left_corners(production)):
                    if callee in self.sets.cycles[caller]:
                        calls.setdefault(callee, _Call(caller, number, dot, callee))
        return self.known_calls[caller]

    def cycle_through(self, rule: int) -> tuple[list[_Call], set[int]]:
        """A shortest path from `rule` to itself, or the start of one. It names at least one rule."""
        cfg, helpers = self.sets.cfg, self.sets.cfg.helpers
        # Indirect recursion is the harder to see and to mend, so it is shown even beside direct recursion.
        indirect = any(cfg.owner(member) != rule for member in self.sets.cycles[rule])
        arrivals: dict[int, _Call] = {}
        queue, last, steps = [rule], rule, 0
        for caller in queue:
            if (back := self.calls(caller).get(rule)) and not (indirect and cfg.owner(caller) == rule):
                arrivals[rule], last = back, rule
                break
            for callee, call in self.calls(caller).items():
                if steps > _MOST_CALLS:
                    break
                steps += last != rule
                if callee not in arrivals and callee != rule:
                    arrivals[callee] = call
                    queue.append(callee)
                    last = last if callee in helpers else callee
        path = [arrivals[last]]
        while path[-1].caller != rule:
            path.append(arrivals[path[-1].caller])
        return path[::-1], set(queue)
