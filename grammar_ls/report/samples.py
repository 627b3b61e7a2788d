"""The step-through of sample inputs, as data for the page's script.

The stack is not stored. Each node of the tree has the step at which it is `pushed` and the one at which it is
`popped`, and it is on the stack in between.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

from grammar_ls import limits
from grammar_ls.analysis.cfg import END, Choice
from grammar_ls.analysis.lr.table import LrTable
from grammar_ls.analysis.names import production_text
from grammar_ls.checks.rejections import rejection
from grammar_ls.document import Document
from grammar_ls.grammar.declarations import Sample
from grammar_ls.output.tables.grids import Grid, lr_grid
from grammar_ls.parsers.predictive import table_steps
from grammar_ls.parsers.result import CannotRun, Parse, Step, step_budget
from grammar_ls.parsers.run import steps_for
from grammar_ls.parsers.shift_reduce import shift_reduce
from grammar_ls.text.characters import truncated
from grammar_ls.text.escaping import printable

_MOST_SAMPLES = 50
_MOST_STEPS = limits.TRACE_STEPS
_MOST_NODES = 3_000
_MOST_TITLE = 80
_WHOLE_TABLE = (24, 20)
"""The rows and columns up to which the whole table stands beside the tree. Past them, the current row does."""

_NOTES = {
    "general": "The LL(1) table alone cannot parse this grammar. These steps follow the general parser.",
    "descent": "These steps make the choices of the parser that follows the grammar's decisions.",
}


class Input(NamedTuple):
    kind: str
    """`accept`, `reject`, or `try` for the input of the preview's box."""
    text: str
    start: str | None = None


def samples_of(document: Document, tried: str | None) -> list[Input]:
    grammar = document.grammar
    declared = (entry for block, entry in grammar.declared(Sample) if grammar.owns(block))
    samples = [Input(e.directive, e.text, e.symbol.text if e.symbol else None) for e in islice(declared, _MOST_SAMPLES)]
    return [Input("try", tried), *samples] if tried else samples


@dataclass
class _Node:
    symbol: int | None
    """None for the ε under an empty production."""
    pushed: int
    popped: int | None = None
    parent: int | None = None
    token: int | None = None
    state: int | None = None


class Stepper:
    """Runs each sample top-down, and bottom-up where there is an `lr` table without conflicts."""

    def __init__(self, document: Document, names: dict[int, str], ll1: Grid, lr: LrTable | None) -> None:
        self.document = document
        self.cfg = document.analysis.cfg
        self.names = names
        self.lr = lr
        self.grids = {"down": ll1} | ({"up": lr_grid(lr)} if lr else {})
        self.visited: dict[str, set[int]] = {way: set() for way in self.grids}

    def data(self, samples: list[Input]) -> dict[str, Any]:
        traced = [self._sample(sample, 1 if sample.kind == "try" else len(samples)) for sample in samples]
        return {"samples": traced, "tables": {way: self._table(way) for way, rows in self.visited.items() if rows}}

    def _sample(self, sample: Input, share: int) -> dict[str, Any]:
        words = truncated(" ".join(sample.text.split()), _MOST_TITLE)
        label = "" if sample.kind == "try" else f"%{sample.kind}{f'({sample.start})' if sample.start else ''} "
        data: dict[str, Any] = {"kind": sample.kind, "title": printable(label + (words or "ε"))}
        try:
            parse = self.document.parse(sample.text, start=sample.start, share=share)
            runs = list(self._runs(parse, share))
        except CannotRun as refusal:
            return data | {"accepted": None, "outcome": printable(str(refusal)), "runs": [], "tokens": []}
        tokens = [*(token.text for token in parse.tokens[:_MOST_STEPS]), "…" if parse.tokens[_MOST_STEPS:] else "$"]
        accepted = "accepted" + ", with more than one tree" * parse.ambiguous
        return data | {
            "accepted": parse.accepted,
            "outcome": printable(rejection(parse, parse.failure) if parse.failure else accepted),
            "tokens": [printable(text[:_MOST_TITLE]) for text in tokens],
            "failure": parse.failure and parse.failure.at,
            "runs": runs,
        }

    def _runs(self, parse: Parse, share: int) -> Iterator[dict[str, Any]]:
        """The top-down and the bottom-up run. After a rejection, the general parser has no derivation to show."""
        if parse.accepted or parse.method == "ll1":
            trace = _Trace(parse, self.names)
            trace.top_down(table_steps(self.cfg, parse.start, parse.tokens, parse.derivation))
            yield self._run("down", trace, _NOTES.get(parse.method, ""))
        if self.lr and parse.start in self.lr.starts:
            trace, steps = _Trace(parse, self.names), steps_for(len(parse.tokens), share)
            budget = step_budget("the shift-reduce parser", steps)
            trace.bottom_up(self.lr, shift_reduce(self.lr, parse.start, parse.tokens, budget, trace=True).steps)
            yield self._run("up", trace, "")

    def _run(self, way: str, trace: "_Trace", note: str) -> dict[str, Any]:
        self.visited[way].update(step["row"] for step in trace.steps if step["row"] is not None)
        cut = f" Only the first {len(trace.steps):,} steps are shown." * (not trace.ended)
        nodes = [self._node(node, trace.parse) for node in trace.nodes]
        return {"way": way, "note": (note + cut).strip(), "steps": trace.steps, "nodes": nodes}

    def _node(self, node: _Node, parse: Parse) -> dict[str, Any]:
        cfg, symbol = self.cfg, node.symbol
        if symbol is None:
            return vars(node) | {"name": "ε", "kind": "empty"}
        kind = "part" if symbol in cfg.helpers else "terminal" if cfg.is_terminal(symbol) else "rule"
        name, text = self.names[symbol], "" if node.token is None else parse.token(node.token).text[:_MOST_TITLE]
        matched = {} if text in ("", name, name[1:-1]) else {"text": printable(text)}
        return vars(node) | {"name": printable(name), "kind": kind} | matched

    def _table(self, way: str) -> dict[str, Any]:
        grid = self.grids[way]
        whole = len(grid.rows) <= _WHOLE_TABLE[0] and len(grid.columns) <= _WHOLE_TABLE[1]
        rows = grid.rows if whole else [row for row in grid.rows if row in self.visited[way]]
        return {
            "title": f"{grid.title} table",
            "whole": whole,
            "columns": [[symbol, printable(self.names[symbol])] for symbol in grid.columns],
            "rows": [
                {
                    "id": row,
                    "label": printable(grid.label(row)),
                    "cells": grid.cells(row),
                    "settled": [*grid.settled(row)],
                }
                for row in rows
            ],
        }


class _Trace:
    """Follows a parser's steps with a stack of nodes."""

    def __init__(self, parse: Parse, names: dict[int, str]) -> None:
        self.parse = parse
        self.cfg = parse.cfg
        self.names = names
        self.nodes: list[_Node] = []
        self.steps: list[dict[str, Any]] = []
        self.ended = False

    def _record(self, step: Step, action: str, row: int | None) -> int:
        """Add a step, and return the number of the one that follows."""
        column = self.parse.token(step.position).symbol
        self.steps.append({"action": printable(action), "position": step.position, "row": row, "column": column})
        self.ended = step.action in ("accept", "error")
        return len(self.steps)

    def _production(self, choice: Choice) -> str:
        head, index = choice
        text = production_text(self.names, head, self.cfg.productions[head][index])
        return f"{self.cfg.production_numbers[choice]}:  {text}"

    def _add(self, node: _Node) -> int:
        self.nodes.append(node)
        return len(self.nodes) - 1

    def top_down(self, steps: Iterable[Step]) -> None:
        stack = [self._add(_Node(self.parse.start, 0))]
        for step in islice(steps, _MOST_STEPS):
            top = self.nodes[stack[-1]].symbol if stack else None
            row = None if top is None or self.cfg.is_terminal(top) else top
            now = self._record(step, f"expand by {self._production(step.choice)}" if step.choice else step.action, row)
            body = self.cfg.productions[step.choice[0]][step.choice[1]] if step.choice else ()
            if self.ended or len(self.nodes) + len(body) > _MOST_NODES:
                return
            parent = stack.pop()
            self.nodes[parent].popped = now
            if not step.choice:
                self.nodes[parent].token = None if top == END else step.position
            elif body:
                stack += reversed([self._add(_Node(symbol, now, parent=parent)) for symbol in body])
            else:
                self._add(_Node(None, now, now, parent))

    def bottom_up(self, table: LrTable, steps: Iterable[Step]) -> None:
        stack: list[int] = []
        states = [table.starts[self.parse.start]]
        for step in islice(steps, _MOST_STEPS):
            if step.action in ("accept", "error"):
                self._record(step, step.action, states[-1])
                return
            if step.choice:
                symbol, size = step.choice[0], len(self.cfg.productions[step.choice[0]][step.choice[1]])
                target = table.goto(states[-size - 1], symbol)
                now = self._record(step, f"reduce by {self._production(step.choice)},  go to {target}", states[-1])
                children = stack[len(stack) - size :] or [self._add(_Node(None, now))]
                del stack[len(stack) - size :], states[len(states) - size :]
            else:
                symbol, children = self.parse.token(step.position).symbol, []
                target = table.goto(states[-1], symbol)
                now = self._record(step, f"shift {self.names[symbol]},  go to {target}", states[-1])
            stack.append(self._add(_Node(symbol, now, token=None if step.choice else step.position, state=target)))
            states.append(target)
            for child in children:
                self.nodes[child].parent, self.nodes[child].popped = stack[-1], now
