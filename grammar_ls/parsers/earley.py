"""The general parser: Earley's, with one token of lookahead and Leo's shortcut for right recursion."""

from typing import Any

from grammar_ls import limits
from grammar_ls.analysis.cfg import END
from grammar_ls.analysis.sets.sets import Sets
from grammar_ls.budget import Budget
from grammar_ls.parsers.result import Failure, Outcome, Step, Token, lookaheads, step_budget
from grammar_ls.parsers.tree import Choice
from grammar_ls.parsers.wording import names

Item = tuple[int, int, Any, Any]
"""A dotted production, the position where it began, the item it moved on from, and the complete item it moved over.

Only the first way to an item is kept, so these links hold no cycle even where the grammar does.
"""

_COMPLETE = -1
_ROOT = -2
_ANY = -1
"""The set of all tokens."""


class Earley:
    """One run. It looks only at the rules that the input leads to, so a large grammar costs nothing in itself."""

    def __init__(self, sets: Sets, start: int, tokens: list[Token], budget: Budget | int, trace: bool = False) -> None:
        self.sets, self.cfg, self.trace = sets, sets.cfg, trace
        self.budget = step_budget("the general parser", budget) if isinstance(budget, int) else budget
        self.ahead = lookaheads(sets.cfg, tokens)
        self.steps = 0
        self.alternatives: dict[int, list[tuple[int, int, bool]]] = {}
        """Of each rule that was looked at: its productions, dotted at the start, with FIRST and nullable."""
        # Of each dotted production. The first two are those of a production that holds just the start rule.
        self._next = [start, _COMPLETE]
        self._choice: list[Choice] = [(_ROOT, 0)] * 2
        self._predictions: dict[tuple[int, int, int], list[int]] = {}
        self._waiting: list[dict[int, list[Item]]] = []
        self._tops: dict[tuple[int, int], Item] = {}
        self._reached_twice: dict[int, Item] = {}
        self._log: list[Step] = []

    def run(self, derive: bool = True) -> Outcome:
        kernel: list[Item] = [(0, 0, None, None)]
        end = self.cfg.bits[END]
        for position, lookahead in enumerate(self.ahead):
            # FOLLOW lacks the end of input after a rule that is no start rule, and what broken text would add.
            follower = _ANY if lookahead == end or self.cfg.grammar.broken else lookahead
            items, scanned = self._close(kernel, lookahead, follower)
            if self.trace:
                self._record(items, position)
            if not scanned:
                break
            kernel = scanned
        root = next((item for item in items if item[0] == 1), None)
        if root and lookahead == end:
            derivation, ambiguous = self._derivation(root) if derive else ([], False)
            return Outcome(derivation, None, self._log, ambiguous)
        self._waiting.pop()
        expected = 0
        for dotted, *_ in self._close(kernel, 0, _ANY)[0]:
            symbol = self._next[dotted]
            expected |= end if dotted == 1 else 0 if symbol == _COMPLETE else self.sets.first[symbol]
        return Outcome([], Failure(position, expected & ~lookahead), self._log)

    def _spend(self, steps: int) -> None:
        self.steps += steps
        self.budget.spend(steps)

    def _close(self, kernel: list[Item], lookahead: int, follower: int) -> tuple[list[Item], list[Item]]:
        """The items at the next position, and those that move over its token.

        A rule is completed only if `follower` can follow it.
        """
        position, items = len(self._waiting), kernel.copy()
        waiting: dict[int, list[Item]] = {}
        self._waiting.append(waiting)
        completed: dict[tuple[int, int], Item] = {}
        moved: dict[tuple[int, int], Item] = {}
        scanned: list[Item] = []
        bits, productions = self.cfg.bits, self.cfg.productions

        def move(waiter: Item, over: Item) -> None:
            item = (waiter[0] + 1, waiter[1], waiter, over)
            if (first := moved.setdefault(item[:2], item)) is item:
                items.append(item)
            else:
                self._reached_twice[id(first)] = first

        for item in items:
            symbol = self._next[item[0]]
            if symbol == _COMPLETE:
                for waiter in self._complete(item, completed, follower):
                    move(waiter, item)
            elif bits[symbol] & lookahead:
                (items if symbol == END else scanned).append((item[0] + 1, item[1], item, None))
            elif symbol in waiting:
                waiting[symbol].append(item)
                if empty := completed.get((symbol, position)):
                    move(item, empty)
            elif productions[symbol]:
                waiting[symbol] = [item]
                items += [(dotted, position, None, None) for dotted in self._predict(symbol, lookahead, follower)]
        self._spend(len(items))
        return items, scanned

    def _predict(self, head: int, lookahead: int, follower: int) -> list[int]:
        if (known := self._predictions.get((head, lookahead, follower))) is not None:
            return known
        if head not in self.alternatives:
            self.alternatives[head] = []
            for index, production in enumerate(self.cfg.productions[head]):
                self.alternatives[head].append((len(self._next), *self.sets.first_of(production)))
                self._next += [*production, _COMPLETE]
                self._choice += [(head, index)] * (len(production) + 1)
        self._spend(len(self.alternatives[head]))
        may_end = follower == _ANY or self.sets.follow[head] & follower
        self._predictions[head, lookahead, follower] = found = [
            dotted for dotted, first, nullable in self.alternatives[head] if first & lookahead or (nullable and may_end)
        ]
        return found

    def _complete(self, item: Item, completed: dict[tuple[int, int], Item], follower: int) -> list[Item]:
        """The items that move over a complete one."""
        head, origin = self._choice[item[0]][0], item[1]
        if head == _ROOT or not (follower == _ANY or self.sets.follow[head] & follower):
            return []
        if (first := completed.setdefault((head, origin), item)) is not item:
            self._reached_twice[id(first)] = first
            return []
        waiters = self._waiting[origin][head]
        if len(waiters) > 1:
            self._spend(len(waiters))
        elif origin < len(self._waiting) - 1 and not self.trace:
            return [self._top(head, origin) or waiters[0]]
        return waiters

    def _top(self, head: int, origin: int) -> Item | None:
        """Where each completion can only cause one more, the item that moves last."""
        path, top = [], None
        while (head, origin) not in self._tops:
            waiters = self._waiting[origin].get(head, ())
            if len(waiters) != 1 or self._next[waiters[0][0] + 1] != _COMPLETE:
                break
            path.append((head, origin))
            top = waiters[0]
            head, origin = self._choice[top[0]][0], top[1]
        if top := self._tops.get((head, origin), top):
            self._tops.update(dict.fromkeys(path, top))
        return top

    def _derivation(self, root: Item) -> tuple[list[Choice], bool]:
        derivation: list[Choice] = []
        agenda, ambiguous = [root], False
        while agenda:
            item = agenda.pop()
            derivation.append(self._choice[item[0]])
            self._spend(1)
            while item:
                ambiguous = ambiguous or id(item) in self._reached_twice
                _, _, item, child = item
                # Put back the items that `_top` jumped over.
                while child and len(waiters := self._waiting[child[1]][self._choice[child[0]][0]]) == 1:
                    if waiters[0] is item:
                        break
                    child = (waiters[0][0] + 1, waiters[0][1], waiters[0], child)
                if child:
                    agenda.append(child)
        return derivation[1:], ambiguous

    def _record(self, items: list[Item], position: int) -> None:
        cfg, spelled = self.cfg, names(self.cfg)
        for dotted, origin, before, over in items[: limits.TRACE_STEPS + 3 - len(self._log)]:
            head, index = self._choice[dotted]
            if head != _ROOT:
                body = [spelled[symbol] for symbol in cfg.productions[head][index]]
                body.insert(dotted - self.alternatives[head][index][0], "•")
                action = "complete" if over else "scan" if before else "predict"
                self._log.append(Step(action, position, (spelled[head], "→", *body), origin=origin))
        self.trace = len(self._log) <= limits.TRACE_STEPS
