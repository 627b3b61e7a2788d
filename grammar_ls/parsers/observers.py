"""Observers of the deciding parser: its trace, and the log of its decisions."""

from typing import NamedTuple

from grammar_ls import limits
from grammar_ls.analysis.cfg import END, Choice
from grammar_ls.analysis.decisions.decisions import Settlement
from grammar_ls.analysis.decisions.plan import Plan
from grammar_ls.analysis.decisions.rows import Branch
from grammar_ls.parsers import wording
from grammar_ls.parsers.result import Step, Token
from grammar_ls.parsers.tasks import CLIMB, SYMBOL, Frame, Task
from grammar_ls.text.prose import counted


class Observer:
    """Each method is called just before the parser makes the move, when the current task has left the stack."""

    follows_calls = False
    """Whether `returned` is to be called."""

    def chose(self, task: Task, branch: Branch | None, frame: Frame, tried: bool) -> None:
        """There is no branch where an operator rule takes no further operator, or a symbol is missing."""

    def matched(self, terminal: int, frame: Frame) -> None: ...
    def returned(self, rule: int, position: int) -> None: ...
    def failed(self, frame: Frame) -> None: ...
    def trying(self, branch: Branch, position: int) -> None: ...
    def tried(self, start: int, end: int, parsed: bool) -> None: ...
    def remembered(self, head: int, start: int, end: int, parsed: bool) -> None: ...
    def skipped(self, symbol: int, frame: Frame, end: int) -> None: ...
    def assumed(self, symbol: int, frame: Frame) -> None: ...


class Decision(NamedTuple):
    head: int
    position: int
    production: int
    """The index of the production that was taken."""
    settlement: Settlement | None
    """None where the conflict is ignored or open, and the earlier alternative won."""


class DecisionLog(Observer):
    def __init__(self, plan: Plan, terminals: list[int]) -> None:
        self.plan, self.terminals = plan, terminals
        self.decisions: list[Decision] = []

    def chose(self, task: Task, branch: Branch | None, frame: Frame, tried: bool) -> None:
        position = frame.position
        decisions, (kind, rule, _) = self.plan.decisions, task
        token = self.plan.cfg.bits[self.terminals[position]]
        choices = branch.form.choices if branch else []
        for head, index in choices:
            for conflict in (own for own in decisions.conflicts.get(head, ()) if own.tokens & token):
                settlement = decisions.settlement(conflict._replace(tokens=token))
                self.decisions.append(Decision(head, position, index, settlement))
        if rule in self.plan.climbing:
            for hidden in decisions.hidden if choices else ():
                if hidden.rule == rule and hidden.tokens & token and not set(choices).isdisjoint(hidden.choices):
                    self.decisions.append(Decision(rule, position, choices[0][1], hidden.settlement))
            for refused in self.plan.operators(rule).on(token)[:1] if kind == CLIMB and not branch else ():
                self.decisions.append(Decision(rule, position, refused.form.choices[0][1], decisions.recursion(rule)))


class Trace(Observer):
    """The steps as calls and returns, or with `table` as the moves of the table-driven parser."""

    def __init__(self, plan: Plan, tokens: list[Token], table: bool) -> None:
        self.plan, self.cfg, self.tokens, self.table = plan, plan.cfg, tokens, table
        self.names = wording.names(plan.cfg)
        self.steps: list[Step] = []
        self.follows_calls = not table
        self._depth, self._failed = 0, False
        self._trials: list[int] = []

    def _add(self, action: str, position: int, top: int = END, below: list[Task] | None = None) -> None:
        if len(self.steps) <= limits.TRACE_STEPS:
            symbols = (symbol for kind, symbol, _ in reversed(below or ()) if kind == SYMBOL)
            stack = (self.names[top], *wording.shortened(map(self.names.__getitem__, symbols))) if self.table else ()
            self.steps.append(Step(action, position, stack, depth=self._depth))

    def _productions(self, choices: list[Choice]) -> str:
        return ", ".join(wording.production(self.cfg, choice) for choice in choices)

    def chose(self, task: Task, branch: Branch | None, frame: Frame, tried: bool) -> None:
        position = frame.position
        kind, head, _ = task
        if len(self.steps) > limits.TRACE_STEPS:
            return
        if not branch:
            if kind == CLIMB and position < len(self.tokens):
                symbol, text, _ = self.tokens[position]
                if any(own.power < task[2][0] for own in self.plan.operators(head).on(self.cfg.bits[symbol])):
                    self._add(f"leave {text} to the caller: it does not bind tightly enough", position)
            return
        action = ("keep " if tried else "") + self._productions(branch.form.choices)
        if kind == CLIMB:
            self._add(f"{action}, with what was read as its left operand", position)
        elif self.table or head in self.cfg.helpers:
            self._add(action, position, head, frame.stack)
        else:
            self._add(f"call {self.names[head]}: {action}", position)
            self._depth += 1

    def matched(self, terminal: int, frame: Frame) -> None:
        last = "end" if self._failed else "accept"
        action = f"match {self.names[terminal]}" if frame.stack or frame.trial else last
        self._add(action, frame.position, terminal, frame.stack)

    def returned(self, rule: int, position: int) -> None:
        self._depth -= 1
        self._add(f"return from {self.names[rule]}", position)

    def failed(self, frame: Frame) -> None:
        if not frame.trial:
            self._add("error", frame.position)

    def trying(self, branch: Branch, position: int) -> None:
        if len(self.steps) <= limits.TRACE_STEPS:
            self._add(f"try {self._productions(branch.form.choices)}", position)
        self._trials.append(self._depth)
        self._depth += 1

    def tried(self, start: int, end: int, parsed: bool) -> None:
        self._depth = self._trials.pop() + 1
        self._add(f"this reads {counted(end - start, 'token')}" if parsed else "this fails", end)
        self._depth -= 1

    def remembered(self, head: int, start: int, end: int, parsed: bool) -> None:
        outcome = f"read {counted(end - start, 'token')}" if parsed else "failed"
        self._add(f"reuse {self.names[head]}: it {outcome}", start)

    def skipped(self, symbol: int, frame: Frame, end: int) -> None:
        texts = wording.shortened(self.tokens[at].text for at in range(frame.position, end))
        self._add(f"error: skip {' '.join(texts)}", frame.position, symbol, frame.stack)
        self._failed = True

    def assumed(self, symbol: int, frame: Frame) -> None:
        self._add(f"error: assume a missing {self.names[symbol]}", frame.position, symbol, frame.stack)
        self._failed = True
