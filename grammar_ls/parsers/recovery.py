"""Error recovery for the deciding parser: assume that a symbol is missing, or skip to a token that can be taken.

Generated parsers recover in the same way, by the code in codegen/templates/recovery.txt.
"""

from collections.abc import Callable
from typing import NamedTuple

from grammar_ls.analysis.cfg import END, Kind
from grammar_ls.analysis.decisions.anchors import Anchors
from grammar_ls.analysis.decisions.plan import Plan
from grammar_ls.analysis.decisions.rows import Branch
from grammar_ls.parsers.observers import Observer
from grammar_ls.parsers.result import QUIET_TOKENS, Failure
from grammar_ls.parsers.tasks import CLIMB, SYMBOL, Frame, Task
from grammar_ls.parsers.tree import MISSING, SKIPPED, TRAILING

MOST_ROUNDS = 200
"""Choices on the token of an error. Past them the parser is taken to be going in a circle, and skips that token."""


class _After(NamedTuple):
    """What the rest of the stack can take."""

    next: int
    """At once."""
    second: int
    """If one symbol is missing."""
    anchors: int
    """If any number are missing."""


class Recovery:
    def __init__(
        self,
        plan: Plan,
        ahead: list[int],
        observer: Observer,
        missed: Callable[[int, int], None],
        farthest: Callable[[], Failure],
    ) -> None:
        self.plan, self.ahead, self.observer, self.missed, self.farthest = plan, ahead, observer, missed, farthest
        self.anchors = Anchors(plan)
        self.errors: list[Failure] = []
        self.assumed = 0
        """A missing separator, opener or operator. It stands in for the current token until it is matched."""
        self._quiet_until = self._last_error = self._last_opened = -1
        self._rounds = 0
        self._afters: list[tuple[Task, _After]] = []

    def report(self, position: int) -> None:
        """The error is put at the farthest token that any trial has reached."""
        if position != self._last_error:
            self.missed(position, 0)
            failure = self.farthest()
            if failure.at >= self._quiet_until:
                self.errors.append(failure)
            self._last_error, self._quiet_until, self._rounds = position, failure.at + QUIET_TOKENS, 0

    def synchronise(self, task: Task, frame: Frame) -> int:
        """Skip to a token that the task or the stack below it can take. Returns the lookahead to go by."""
        (kind, symbol, power), start, last = task, frame.position, len(self.ahead) - 1
        if self.assumed or (kind == SYMBOL and self.anchors.is_sequence(symbol)):
            return self.assumed or self._lookahead(start)
        first, nullable, anchors, separator, opener = self.anchors.of(symbol, kind == CLIMB)
        lookahead, after = self._lookahead(start), self._after(frame.stack)
        self._rounds += start == self._last_error and bool(lookahead & (first | separator.items))
        stuck = start == self._last_error < last and self._rounds > MOST_ROUNDS
        if not stuck and lookahead & (first | (after.next if nullable else 0)):
            return lookahead
        self.missed(start, first | (after.next if nullable else 0))
        self.report(start)
        # One missing opener explains two tokens, where the rest of the stack would need more to be missing.
        opens = lookahead & opener.first & after.anchors & ~after.second
        if opens and start > self._last_opened and self.ahead[min(start + 1, last)] & opener.second:
            self.assumed, self._last_opened = opener.token, start
            return self.assumed
        end = start + stuck
        while end < last and not self.ahead[end] & (anchors | after.anchors):
            end += 1
        if end > start:
            self.observer.skipped(symbol, frame, end)
            if kind == CLIMB or (symbol == END and not frame.stack):
                frame.wrap(power[1] if kind == CLIMB else 0, (TRAILING, end - start))
            else:
                frame.out += [(SKIPPED, position) for position in range(start, end)]
            frame.position = self._last_error = end
            self._quiet_until, self._rounds = max(self._quiet_until, end + QUIET_TOKENS), 0
        # If the token could also come after a missing symbol further out, the one after it decides.
        further_out = 0 if self.ahead[min(end + 1, last)] & (first | after.next) else after.second
        if self.ahead[end] & separator.items & ~(first | after.next | further_out):
            self.assumed = separator.token
        return self.assumed or self._lookahead(end)

    def _lookahead(self, position: int) -> int:
        """After an error at the end of input, no choice is made on it: all that is left is missing."""
        return 0 if position == self._last_error == len(self.ahead) - 1 else self.ahead[position]

    def can_follow(self, head: int, frame: Frame, position: int) -> bool:
        """Whether the token at `position` can come after one branch of `head`."""
        again = self.anchors.of(head, True).first if head in self.plan.climbing else 0
        again |= self.plan.sets.first[head] if self.plan.cfg.kind(head) is Kind.LOOP else 0
        return bool(self.ahead[position] & (again | self._after(frame.stack).next))

    def enter_or_assume(self, head: int, frame: Frame) -> Branch | None:
        """For a nonterminal that no token selects: its one branch, or None after leaving it out."""
        if self.anchors.is_sequence(head):
            return self.plan.row(head).branches[0]
        self.assume(head, frame)
        return None

    def assume(self, symbol: int, frame: Frame) -> None:
        self.assumed = 0
        self.report(frame.position)
        self.observer.assumed(symbol, frame)
        if symbol != END:
            frame.out.append((MISSING, frame.position))

    def _after(self, stack: list[Task]) -> _After:
        """Only the part of the stack that has changed since the last call is looked at."""
        afters = self._afters
        while afters and not (len(afters) <= len(stack) and stack[len(afters) - 1] is afters[-1][0]):
            afters.pop()
        after = afters[-1][1] if afters else _After(0, 0, 0)
        for index in range(len(afters), len(stack)):
            kind, symbol, power = stack[index]
            if kind in (SYMBOL, CLIMB):
                first, nullable, anchors, (_, items), _ = self.anchors.of(symbol, kind == CLIMB)
                if nullable:
                    after = _After(first | after.next, items | after.second, anchors | after.anchors)
                else:
                    after = _After(first, after.next, anchors | after.anchors)
            # A fresh tuple tells this entry from an equal one that is pushed in its place later.
            stack[index] = (kind, symbol, power)
            afters.append((stack[index], after))
        return after
