"""Left recursion: rules that can begin with themselves."""

from collections.abc import Iterator
from typing import NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.sets.sets import Sets
from grammar_ls.checks import phrases
from grammar_ls.checks.context import Context
from grammar_ls.checks.finding import Code, Finding, Related, Reusable, still_valid

CODES = (Code("left-recursion", "error", "A rule can begin with itself."),)

_PATH_BUDGET = 40
"""Calls to follow in search of the way back. On a longer cycle only the start of the path is shown."""
_SHOWN = 5


class _Call(NamedTuple):
    """`callee` can stand first in a production of `caller`."""

    caller: int
    number: int
    dot: int
    callee: int


def check(context: Context) -> Iterator[Finding]:
    return (finding for entry in context.reuse(_update).values() for finding in entry.findings)


def _update(analysis: Analysis, previous: dict[int, Reusable] | None) -> dict[int, Reusable]:
    rules = [rule for rule in analysis.sets.cycles if rule not in analysis.cfg.helpers]
    found, reporter = still_valid(previous, analysis.touched, rules), _Reporter(analysis.sets)
    return found | {rule: reporter.findings(rule) for rule in rules if rule not in found}


class _Reporter:
    def __init__(self, sets: Sets) -> None:
        self.sets = sets
        self.known_calls: dict[int, dict[int, _Call]] = {}

    def findings(self, rule: int) -> Reusable:
        cfg = self.sets.cfg
        path, consulted = self.cycle_through(rule)
        named = [call for call in path if call.callee not in cfg.helpers]
        spelled = cfg.spell(rule)
        subject = phrases.quoted(spelled)
        own = path[: path.index(named[0]) + 1]
        hidden = [symbol for call in own for symbol in cfg.productions[call.caller][call.number][: call.dot]]
        consulted.update(hidden)
        if named[0].callee == rule and not hidden:
            how = f" in alternative {path[0].number + 1}" if len(cfg.productions[rule]) > 1 else ""
        else:
            stops = [phrases.quoted(cfg.spell(call.callee)) for call in named[:_SHOWN]]
            if named[-1].callee != rule or len(named) > _SHOWN:
                stops = [*stops[: _SHOWN - 1], "…", subject]
            how = f" by way of {' → '.join([subject, *stops])}" if named[0].callee != rule else ""
        if hidden:
            how += f", as {phrases.listed([phrases.name(cfg, symbol) for symbol in hidden])} can be empty"
        message = f"{subject} can begin with itself{how}, so a top-down parser would loop without reading a token"
        related = tuple(
            Related(
                f"{phrases.name(cfg, cfg.owner(call.caller))} can begin with {phrases.name(cfg, call.callee)}",
                cfg.place(*call[:3]),
            )
            for call in named[1:4]
        )
        finding = Finding("left-recursion", message, cfg.place(*named[0][:3]), spelled, (), related, symbol=rule)
        return Reusable((finding,), consulted)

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
        helpers = self.sets.cfg.helpers
        arrivals: dict[int, _Call] = {}
        queue, last, steps = [rule], rule, 0
        for caller in queue:
            if back := self.calls(caller).get(rule):
                arrivals[rule], last = back, rule
                break
            for callee, call in self.calls(caller).items():
                if steps > _PATH_BUDGET:
                    break
                steps += last != rule
                if callee not in arrivals:
                    arrivals[callee] = call
                    queue.append(callee)
                    last = last if callee in helpers else callee
        path = [arrivals[last]]
        while path[-1].caller != rule:
            path.append(arrivals[path[-1].caller])
        return path[::-1], set(queue)
