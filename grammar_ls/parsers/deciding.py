"""The deciding parser: recursive descent that follows a plan, with precedence climbing and memoised backtracking.

Input can be nested deeper than Python can recurse, so the parser keeps its own stack. Only a trial starts a new one.
"""

from collections.abc import Generator, Sequence
from functools import cache
from typing import NamedTuple

from grammar_ls.analysis.cfg import END, Choice, Kind
from grammar_ls.analysis.decisions.plan import Plan
from grammar_ls.analysis.decisions.rows import Branch
from grammar_ls.budget import Budget
from grammar_ls.parsers.observers import Decision, DecisionLog, Observer
from grammar_ls.parsers.recovery import Recovery
from grammar_ls.parsers.result import Failure, Outcome
from grammar_ls.parsers.tasks import CLIMB, FORBID, MARK, PARSE, RETURN, SYMBOL, Frame, Nested, Task, tasks_of


class _Result(NamedTuple):
    position: int
    """After what was read, or where it failed."""
    derivation: Nested | None


_Routine = Generator["_Routine", _Result, _Result]


class DecidingParser:
    """It can be used for many inputs. The plan must be runnable."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.tasks = cache(tasks_of)

    def run(
        self, start: int, ahead: list[int], budget: Budget, observer: Observer | None = None, recover: bool = False
    ) -> Outcome:
        """`ahead` is what `lookaheads` gives."""
        run = _Run(self, ahead, budget, observer or Observer(), recover)
        routines, result = [run.parse(Frame([(SYMBOL, END, 0), (SYMBOL, start, 0)], 0, trial=False))], None
        while routines:
            try:
                routines.append(routines[-1].send(result))  # type: ignore[arg-type]
                result = None
            except StopIteration as stop:
                routines.pop()
                result = stop.value
        assert result
        if result.derivation is None:
            return Outcome([], run.farthest(), [])
        errors = tuple(run.recovery.errors) if run.recovery else ()
        return Outcome(_flattened(result.derivation), errors[0] if errors else None, [], errors=errors)

    def accepts(self, start: int, terminals: Sequence[int], budget: Budget, observer: Observer | None = None) -> bool:
        bits = self.plan.cfg.bits
        return not self.run(start, [*(bits[symbol] for symbol in terminals), bits[END]], budget, observer).failure

    def decisions_taken(self, start: int, terminals: Sequence[int], budget: Budget) -> tuple[bool, list[Decision]]:
        """Whether the input is accepted, and each choice on the way that one token did not make."""
        log = DecisionLog(self.plan, [*terminals, END])
        return self.accepts(start, terminals, budget, log), log.decisions


class _Run:
    def __init__(
        self, parser: DecidingParser, ahead: list[int], budget: Budget, observer: Observer, recover: bool
    ) -> None:
        self.parser, self.plan, self.ahead, self.budget = parser, parser.plan, ahead, budget
        self.observer = observer
        self.memo: dict[tuple[int, int, int], _Result] = {}
        self.reach = self.expected = 0
        self.recovery = Recovery(self.plan, ahead, observer, self.missed, self.farthest) if recover else None

    def missed(self, position: int, tokens: int) -> None:
        """Note that these tokens could have come at `position`."""
        if position >= self.reach:
            self.reach, self.expected = position, tokens | (self.expected if position == self.reach else 0)

    def farthest(self) -> Failure:
        return Failure(self.reach, self.expected & ~self.ahead[self.reach])

    def parse(self, frame: Frame) -> _Routine:
        """Work off the stack of a frame."""
        stack, productions = frame.stack, self.plan.cfg.productions
        recovery = None if frame.trial else self.recovery
        while stack:
            task = kind, symbol, _ = stack.pop()
            failure = None
            if kind == MARK:
                frame.out += symbol
            elif kind == RETURN:
                self.observer.returned(symbol, frame.position)
            elif kind == FORBID:
                failure = self._forbid(symbol, frame, recovery)
            elif not productions[symbol]:
                failure = self._match(task, frame, recovery)
            elif frame.trial and kind == SYMBOL:
                failure = yield from self._memoised(task, frame)
            else:
                failure = yield from self._choose(task, frame, recovery)
            if failure:
                return failure
        return _Result(frame.position, frame.out)

    def _fail(self, frame: Frame, expected: int) -> _Result:
        self.missed(frame.position, expected)
        self.observer.failed(frame)
        return _Result(frame.position, None)

    def _forbid(self, tokens: int, frame: Frame, recovery: Recovery | None) -> _Result | None:
        if tokens & self.ahead[frame.position]:
            self.missed(frame.position, self._could_follow(frame) & ~tokens)
            if not recovery:
                return self._fail(frame, 0)
            recovery.report(frame.position)
        return None

    def _could_follow(self, frame: Frame) -> int:
        tokens, sets = 0, self.plan.sets
        for kind, symbol, power in reversed(frame.stack):
            tokens |= self.plan.operators(symbol).binding(power[0]) if kind == CLIMB else 0
            tokens |= sets.first[symbol] if kind == SYMBOL else 0
            if kind == SYMBOL and not sets.nullable[symbol]:
                break
        return tokens

    def _match(self, task: Task, frame: Frame, recovery: Recovery | None) -> _Result | None:
        terminal, bit = task[1], self.plan.cfg.bits[task[1]]
        if recovery:
            recovery.synchronise(task, frame)
        if bit & self.ahead[frame.position] and not (recovery and recovery.assumed):
            self.observer.matched(terminal, frame)
            frame.position += terminal != END
        elif recovery:
            recovery.assume(terminal, frame)
        else:
            return self._fail(frame, bit)
        return None

    def _memoised(self, task: Task, frame: Frame) -> Generator[_Routine, _Result, _Result | None]:
        _, head, power = task
        result = self.memo.get((head, power, frame.position))
        if result is None:
            result = yield self.parse(Frame([(PARSE, head, power)], frame.position, trial=True))
            self.memo[head, power, frame.position] = result
        else:
            self.observer.remembered(head, frame.position, result.position, result.derivation is not None)
        if result.derivation is None:
            return result
        frame.position = result.position
        frame.out.append(result.derivation)
        return None

    def _choose(
        self, task: Task, frame: Frame, recovery: Recovery | None
    ) -> Generator[_Routine, _Result, _Result | None]:
        """Choose a branch of a nonterminal, or the next operator of an operator rule."""
        self.budget.spend(1)
        (kind, head, power), plan, start = task, self.plan, len(frame.out)
        climbs = kind == CLIMB
        lookahead = recovery.synchronise(task, frame) if recovery else self.ahead[frame.position]
        row = plan.operators(head) if climbs else plan.row(head)
        branches = row.on(lookahead)
        if climbs and branches and branches[0].power < power[0]:
            branches = []
        branch, result = branches[0] if branches else row.default, None
        if branches and row.tried & lookahead and not (recovery and recovery.assumed):
            branch, result = yield from self._longest(task, branches, frame, recovery)
        if branch is None or branch is row.default:
            self.missed(frame.position, row.binding(power[0]) if climbs else plan.sets.first[head])
        if branch is None and not climbs:
            if not recovery:
                return result or self._fail(frame, 0)
            branch = recovery.enter_or_assume(head, frame)
        self.observer.chose(task, branch, frame, result is not None)
        self._enter(task, branch, frame, start)
        if branch and result:
            frame.position = result.position
            frame.out.append(result.derivation)
            frame.stack += [(SYMBOL, head, 0)] * self._is_round(head, branch)
        elif branch:
            frame.stack += self.parser.tasks(branch)
        return None

    def _enter(self, task: Task, branch: Branch | None, frame: Frame, start: int) -> None:
        """Put on the stack what is to be done after the branch."""
        kind, head, power = task
        if kind != CLIMB:
            if branch and self.observer.follows_calls and head not in self.plan.cfg.helpers:
                frame.stack.append((RETURN, head, 0))
            if head in self.plan.climbing:
                frame.stack.append((CLIMB, head, (power, start)))
        elif branch:
            # What was read becomes the left operand.
            frame.wrap(power[1], *branch.form.before[0])
            frame.stack.append(task)

    def _is_round(self, head: int, branch: Branch) -> bool:
        return self.plan.cfg.kind(head) is Kind.LOOP and bool(branch.form.symbols)

    def _longest(
        self, task: Task, branches: list[Branch], frame: Frame, recovery: Recovery | None
    ) -> Generator[_Routine, _Result, tuple[Branch | None, _Result | None]]:
        """The branch that reads most, with its result. If all fail, no branch and the failure that came latest."""
        (kind, head, _), position = task, frame.position
        # A loop is tried one round at a time, and ends if that reads nothing.
        repeats = kind == CLIMB or self.plan.cfg.kind(head) is Kind.LOOP
        best, won = self.plan.row(head).default if repeats and kind != CLIMB else None, None
        end = position if repeats else -1
        latest, failure, rank = None, _Result(-1, None), (-1, 0)
        for branch in (branch for branch in branches if branch.form.symbols or not repeats):
            self.observer.trying(branch, position)
            tasks = self.parser.tasks(branch)[self._is_round(head, branch) :]
            result = yield self.parse(Frame([*tasks], position, trial=True))
            self.observer.tried(position, result.position, result.derivation is not None)
            # Of branches that fail at one token, the shortest asks the least of what follows.
            if result.derivation is None and (own := (result.position, -len(branch.form.symbols))) > rank:
                latest, failure, rank = branch, result, own
            elif result.derivation is not None and result.position > end:
                best, won, end = branch, result, result.position
        if recovery and failure.position > end and not (end >= 0 and recovery.can_follow(head, frame, end)):
            # There is an error either way, and most likely in the branch that came farthest.
            return latest, None
        return (best, won) if end >= 0 else (None, failure)


def _flattened(nested: Nested) -> list[Choice]:
    derivation, stack = [], [iter(nested)]
    while stack:
        for item in stack[-1]:
            if type(item) is list:
                stack.append(iter(item))
                break
            derivation.append(item)
        else:
            stack.pop()
    return derivation
