"""Earley's item sets, with one token of lookahead and Leo's shortcut for right recursion."""

from collections.abc import Callable
from typing import Any, NamedTuple

from grammar_ls.analysis.cfg import END, Choice
from grammar_ls.analysis.decisions.token_index import TokenIndex
from grammar_ls.budget import Budget
from grammar_ls.parsers.general.rules import Rules

Item = tuple[int, int, Any, Any]
"""A dotted production, the set in which it began, the item it moved on from, and the complete item it moved over.

Only the first way to an item is linked, so these links hold no cycle even where the grammar does.
"""

Saved = tuple[list[dict[int, list[Item]]], list[dict[int, Item]]]

COMPLETE = -1
ROOT = -2
ANY = -1
"""The set of all tokens."""


class Alternatives(NamedTuple):
    starts: list[int]
    """The productions of a rule, dotted at the start."""
    firsts: TokenIndex
    nullable: list[int]


class Chart:
    """It looks only at the rules that the input leads to, so a large grammar costs nothing in itself."""

    def __init__(self, rules: Rules, start: int, budget: Budget, shortcuts: bool = True) -> None:
        self.rules, self.budget, self.shortcuts = rules, budget, shortcuts
        self.on_second_way: Callable[[Item, Item], None] = lambda first, other: None
        self.only_lists = False
        """Take Leo's shortcut only within one right-recursive rule, so that other items are all seen."""
        self.alternatives: dict[int, Alternatives] = {}
        """Of each rule that was looked at."""
        # Of each dotted production. The first two are those of a production that holds just the start rule.
        self.next = [start, COMPLETE]
        self.head = [ROOT, ROOT]
        self.before: list[tuple[Choice, ...]] = [(), ()]
        """The productions of the grammar as written that a derivation takes at the dot."""
        self.kernel: list[Item] = [(0, 0, None, None)]
        """The items that have moved over the last token."""
        self.waiting: list[dict[int, list[Item]]] = []
        """For each set, the items that stand before each nonterminal."""
        self._tops: list[dict[int, Item]] = []
        self._predictions: dict[tuple[int, bool, bool], dict[int, list[int]]] = {}
        self._end = rules.bits[END]

    def read(self, lookahead: int) -> tuple[list[Item], bool]:
        """Make the next set. Returns its items, and whether the token can be read; if not, the set is dropped."""
        # FOLLOW lacks the end of input after a rule that is no start rule, and what broken text would add.
        follower = ANY if lookahead == self._end or self.rules.cfg.grammar.broken else lookahead
        items, scanned = self.close(lookahead, follower)
        if lookahead == self._end:
            scanned = [item for item in items if item[0] == 1]
        if scanned:
            self.kernel = scanned
        else:
            self.go_back(len(self.waiting) - 1, self.kernel)
        return items, bool(scanned)

    def go_back(self, size: int, kernel: list[Item]) -> None:
        del self.waiting[size:], self._tops[size:]
        self.kernel = kernel

    def sets_from(self, size: int) -> Saved:
        """The last sets, so that `restore` can undo a `go_back`."""
        return self.waiting[size:], self._tops[size:]

    def restore(self, saved: Saved, size: int) -> None:
        self.waiting[size:], self._tops[size:] = saved

    def expected(self) -> int:
        """The tokens that can come next."""
        first, expected = self.rules.sets.first, 0
        for dotted, *_ in self.close(0, ANY)[0]:
            symbol = self.next[dotted]
            expected |= self._end if dotted == 1 else 0 if symbol == COMPLETE else first[symbol]
        self.go_back(len(self.waiting) - 1, self.kernel)
        return expected

    def close(self, lookahead: int, follower: int) -> tuple[list[Item], list[Item]]:
        """Add a set. Returns its items, and those that move over its token.

        A rule is completed only if `follower` can follow it.
        """
        position, items = len(self.waiting), self.kernel.copy()
        waiting: dict[int, list[Item]] = {}
        self.waiting.append(waiting)
        self._tops.append({})
        completed: dict[tuple[int, int], Item] = {}
        moved: dict[tuple[int, int], Item] = {}
        scanned: list[Item] = []
        bits, symbols = self.rules.bits, self.next
        predictions = self._predictions.setdefault((lookahead.bit_length(), lookahead < 0, follower == ANY), {})
        for item in items:
            dotted = item[0]
            symbol = symbols[dotted]
            if symbol == COMPLETE:
                over, waiters = item, self._complete(item, completed, follower)
            elif bits[symbol]:
                if bits[symbol] & lookahead:
                    (items if symbol == END else scanned).append((dotted + 1, item[1], item, None))
                continue
            elif symbol in waiting:
                waiting[symbol].append(item)
                if (symbol, position) not in completed:
                    continue
                over, waiters = completed[symbol, position], [item]
            else:
                waiting[symbol] = [item]
                if (found := predictions.get(symbol)) is None:
                    found = predictions[symbol] = self._predict(symbol, lookahead, follower)
                items += [(start, position, None, None) for start in found]
                continue
            for waiter in waiters:
                after = (waiter[0] + 1, waiter[1], waiter, over)
                if (first := moved.setdefault(after[:2], after)) is after:
                    items.append(after)
                else:
                    self.on_second_way(first, after)
        self.budget.spend(len(items))
        return items, scanned

    def _predict(self, head: int, lookahead: int, follower: int) -> list[int]:
        if head not in self.alternatives:
            self.alternatives[head] = self._alternatives(head)
        starts, firsts, empty = self.alternatives[head]
        numbers = firsts.meeting(lookahead)
        if empty and (follower == ANY or self.rules.sets.follow[head] & follower):
            numbers = sorted({*numbers, *empty})
        self.budget.spend(1 + len(firsts.tested) // _PER_STEP)
        return [starts[number] for number in numbers]

    def _alternatives(self, head: int) -> Alternatives:
        starts, firsts, empty = [], [], []
        for number, (symbols, before) in enumerate(self.rules.forms(head)):
            first, nullable = self.rules.sets.first_of(symbols)
            starts.append(len(self.next))
            firsts.append(first)
            empty += [number] * nullable
            self.next += [*symbols, COMPLETE]
            self.head += [head] * len(before)
            self.before += before
        self.budget.spend(len(starts))
        return Alternatives(starts, TokenIndex(firsts), empty)

    def _complete(self, item: Item, completed: dict[tuple[int, int], Item], follower: int) -> list[Item]:
        """The items that move over a complete one."""
        head, origin = self.head[item[0]], item[1]
        if head == ROOT or not (follower == ANY or self.rules.sets.follow[head] & follower):
            return []
        if (first := completed.setdefault((head, origin), item)) is not item:
            self.on_second_way(first, item)
            return []
        waiters = self.waiting[origin][head]
        if len(waiters) > 1:
            self.budget.spend(len(waiters))
        elif self.shortcuts and origin < len(self.waiting) - 1 and self.next[waiters[0][0] + 1] == COMPLETE:
            return [self._top(head, origin) or waiters[0]]
        return waiters

    def _top(self, head: int, origin: int) -> Item | None:
        """Where each completion can only cause one more, the item that moves last."""
        path, top = [], None
        while head not in self._tops[origin]:
            waiters = self.waiting[origin].get(head, ())
            if len(waiters) != 1 or self.next[waiters[0][0] + 1] != COMPLETE:
                break
            if self.only_lists and self.head[waiters[0][0]] != head:
                break
            path.append((head, origin))
            top = waiters[0]
            head, origin = self.head[top[0]], top[1]
        if top := self._tops[origin].get(head, top):
            for head, origin in path:
                self._tops[origin][head] = top
        return top


_PER_STEP = 2
"""Looking at a production takes about half the time of making an item."""
