"""Read one derivation out of a chart, and choose it where the input has several."""

from functools import partial
from typing import Any, Literal

from grammar_ls.analysis.cfg import END, Choice
from grammar_ls.parsers.general.chart import COMPLETE, Chart, Item

Preference = Literal["any", "longest", "earliest"]
"""`longest` lets each part read as much as it can, as yacc shifts. `earliest` prefers an earlier alternative."""


class Derivations:
    """Make it before the chart reads anything, since it watches for second ways to an item."""

    def __init__(self, chart: Chart, preference: Preference) -> None:
        self.chart, self.preference = chart, preference
        self.repairs: dict[int, list[Choice]] = {}
        """What error recovery did between a set and the next."""
        self._ways: dict[int, list[Item]] = {}
        chart.on_second_way, chart.only_lists = self._second_way, preference != "any"

    def _second_way(self, first: Item, other: Item) -> None:
        if (ways := self._ways.get(id(first))) is None:
            self._ways[id(first)] = [first, other]
        elif self.preference != "any":
            ways.append(other)

    def _preferred(self, item: Item, end: int) -> Item:
        """The best way to a complete item, before it is compared with those of other productions."""
        return max(self._ways.pop(id(item), [item]), key=partial(self._rank, end))

    def _rank(self, end: int, item: Item) -> tuple[object, ...]:
        chart, ends = self.chart, [end]
        while item[2]:
            _, _, item, child = item
            ends.append(child[1] if child else ends[-1] - (chart.next[item[0]] != END))
        ends = ends[-2::-1]
        if chart.next[item[0]] == chart.head[item[0]]:
            # The shorter the left operand, the more the right one has read.
            return 0, [-ends[0], *ends[1:]], -item[0]
        return (1, ends, -item[0]) if self.preference == "longest" else (1, [-item[0]], ends)

    def of(self, root: Item) -> tuple[list[Choice], bool]:
        """The leftmost derivation, and whether there is another."""
        chart = self.chart
        derivation: list[Choice] = []
        agenda: list[Any] = [(root, len(chart.waiting) - 1)]
        ambiguous = False
        while agenda:
            item, end = agenda.pop()
            if item is None:
                derivation += end
                continue
            chart.budget.spend(1)
            while True:
                # A preferred way is taken once only: in a cyclic grammar it can lead back to its item.
                while ways := self._ways.pop(id(item), None):
                    ambiguous = True
                    if self.preference != "any":
                        item = max((self._preferred(way, end) for way in ways), key=partial(self._rank, end))
                if chart.before[item[0]]:
                    agenda.append((None, chart.before[item[0]]))
                _, _, item, child = item
                if not item:
                    break
                if child:
                    # No shortcut passes an empty child, and error recovery may have made its set again.
                    child = self._with_skipped_items(child, item) if child[1] < end else child
                    agenda.append((child, end))
                    end = child[1]
                elif chart.next[item[0]] != END:
                    end -= 1
                    agenda += [(None, self.repairs[end])] if end in self.repairs else []
        return derivation, ambiguous

    def _with_skipped_items(self, child: Item, parent: Item) -> Item:
        """Put back the items that Leo's shortcut jumped over."""
        chart = self.chart
        while len(waiters := chart.waiting[child[1]][chart.head[child[0]]]) == 1 and waiters[0] is not parent:
            assert chart.next[waiters[0][0] + 1] == COMPLETE
            child = (waiters[0][0] + 1, waiters[0][1], waiters[0], child)
        return child
