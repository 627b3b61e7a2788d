"""A proof that every sentence of one grammar is a sentence of another.

A goal says that one sentential form of the left grammar derives only what some of a set of forms of the right grammar
derive. It is reduced to other goals by taking off its first symbol: a letter through the derivative of the right side
(Brzozowski, 1964), and a nonterminal either by its productions, or by the lemma that it is included in nonterminals of
the right side. Each step takes a node off a tree of the left side, so a goal that comes round again holds by induction
on the size of that tree. Inclusion cannot be decided in general, so failure proves nothing.
"""

from collections.abc import Iterator
from functools import cache
from math import inf
from typing import NamedTuple

from grammar_ls.analysis.cfg import Production
from grammar_ls.budget import Budget
from grammar_ls.comparison.normal_form import NormalForm

Forms = frozenset[Production]

_GROWTH = 40
"""Symbols by which a form may be longer than the longest production. One that grows further would never end."""


class _Goal(NamedTuple):
    left: Production
    right: Forms
    lemma: bool = False
    """Its one nonterminal must be expanded, as it would otherwise prove itself."""


class Inclusion:
    def __init__(self, left: NormalForm, right: NormalForm, budget: Budget) -> None:
        self.left, self.right, self.budget = left, right, budget
        self.longest = _GROWTH + max(len(body) for own in left.productions for body in (*own, ()))
        self.failed: set[_Goal] = set()
        self._untried: dict[_Goal, Iterator[list[_Goal]]] = {}
        self._needs: dict[_Goal, list[_Goal]] = {}
        self._needed_by: dict[_Goal, list[_Goal]] = {}
        self.derivative = cache(self._derivative)
        self._partners = cache(self._possible_partners)

    def holds(self) -> bool:
        """Go over the goals that the root needs, breadth first, until a pass finds none that fails."""
        root = _Goal((self.left.root,), frozenset([(self.right.root,)]), lemma=True)
        while root not in self.failed:
            failures, last = len(self.failed), inf
            queue, seen = [root], {root}
            for done, goal in enumerate(queue):
                self.budget.spend(1)
                fresh = [own for own in dict.fromkeys(self._subgoals(goal)) if own not in seen]
                seen.update(fresh)
                queue += fresh
                # After a failure the queue holds goals that nothing needs any more, and those may have no end.
                last = min(last, 2 * done + 100) if len(self.failed) > failures else last
                if done > last:
                    break
            if len(self.failed) == failures:
                return True
        return False

    def _subgoals(self, goal: _Goal) -> list[_Goal]:
        """What a goal needs. Each moves on to its next reduction when one of those fails, and fails with the last."""
        agenda = [] if goal in self._needs else [goal]
        while agenda:
            own = agenda.pop()
            if own in self.failed or (own in self._needs and self.failed.isdisjoint(self._needs[own])):
                continue
            self.budget.spend(4)
            untried = self._untried.setdefault(own, self._reductions(own))
            subgoals = next(filter(self.failed.isdisjoint, untried), None)
            self._needs[own] = subgoals or []
            for subgoal in subgoals or ():
                self._needed_by.setdefault(subgoal, []).append(own)
            if subgoals is None:
                self.failed.add(own)
                agenda += self._needed_by.pop(own, ())
        return self._needs[goal]

    def _reductions(self, goal: _Goal) -> Iterator[list[_Goal]]:
        """Lists of goals, each of which implies `goal`. The likeliest comes first."""
        left, right, lemma = goal
        if lemma and self.left.labels[left[0]] == self.right.labels[other := next(iter(right))[0]]:
            yield list(self._by_namesakes(left[0], other))
        if len(left) > self.longest or not self._has_shortest(right, left):
            return
        if not left:
            yield []
            return
        first, rest = left[0], left[1:]
        if first < self.left.root:
            yield [_Goal(rest, self.derivative(right, first))]
            return
        if left[-1] < self.left.root and all(form and form[-1] < self.left.root for form in right):
            yield [_Goal(left[:-1], frozenset(form[:-1] for form in right if form[-1] == left[-1]))]
        if first in self.left.names and not lemma:
            yield from self._by_lemmas(first, rest, right)
        yield [_Goal(self.left.joined(body, rest), right) for body in self.left.productions[first]]

    def _by_namesakes(self, head: int, other: int) -> Iterator[_Goal]:
        """Most of an edited grammar is as it was. A production that both have needs only a lemma for each symbol."""
        left, right = self.left, self.right
        twins = {tuple(map(right.labels.__getitem__, body)): body for body in right.productions[other]}
        for body in left.productions[head]:
            self.budget.spend(1)
            if (twin := twins.get(tuple(map(left.labels.__getitem__, body)))) is None:
                yield _Goal(body, frozenset([(other,)]))
            else:
                pairs = (pair for pair in zip(body, twin, strict=True) if pair[0] >= left.root)
                yield from (_Goal((one,), frozenset([(two,)]), lemma=True) for one, two in pairs)

    def _by_lemmas(self, first: int, rest: Production, right: Forms) -> Iterator[list[_Goal]]:
        """First with the likeliest partner alone, and then with all those whose lemma has not failed."""
        corners = 0
        for form in right:
            for symbol in self.right.leading(form):
                corners |= self.right.corners[symbol]
        partners = [symbol for symbol in self._partners(first) if corners >> symbol & 1]
        lemmas = {symbol: _Goal((first,), frozenset([(symbol,)]), lemma=True) for symbol in partners}
        tried: list[int] = []
        while (open_ := [symbol for symbol in partners if lemmas[symbol] not in self.failed]) and open_ != tried:
            tried = open_ if tried else open_[:1]
            after = frozenset().union(*(self.derivative(right, symbol) for symbol in tried))
            yield [*map(lemmas.__getitem__, tried), _Goal(rest, after)]

    def _possible_partners(self, symbol: int) -> list[int]:
        """The right side's nonterminals whose sets allow them to include `symbol`: its namesake, then the narrowest."""
        left, right = self.left, self.right
        first, last, least = left.first[symbol], left.last[symbol], left.least[symbol]
        self.budget.spend(len(right.productions) // 20)
        found = [
            other
            for other in range(right.root, len(right.productions))
            if first & right.first[other] == first and last & right.last[other] == last
            if 0 < right.least[other] <= least
        ]

        def distance(other: int) -> tuple[bool, int, bool, int]:
            width = right.first[other].bit_count() + right.last[other].bit_count() - right.least[other]
            depth = abs(right.corners[other].bit_count() - left.corners[symbol].bit_count())
            return right.names.get(other) != left.names[symbol], width, other not in right.names, depth

        return sorted(found, key=distance)

    def _has_shortest(self, right: Forms, left: Production) -> bool:
        """Whether the right side derives a shortest sentence of the left. That refutes most false goals at once."""
        for symbol in self.left.shortest.walk(left, empty=False):
            self.budget.spend(1)
            if symbol < self.left.root and not (right := self.derivative(right, symbol)):
                return False
        return any(not any(map(self.right.least.__getitem__, form)) for form in right)

    def _derivative(self, forms: Forms, symbol: int) -> Forms:
        """What is left of the forms that `forms` derive by leftmost steps and that begin with `symbol`."""
        grammar, found = self.right, set()
        seen, agenda = set(forms), list(forms)
        while agenda:
            form = agenda.pop()
            first, rest = form[0] if form else 0, form[1:]
            if first == symbol:
                found.add(rest)
                continue
            if grammar.corners[first] >> symbol & 1:
                bodies = grammar.productions[first]
            else:
                bodies = () if grammar.least[first] else ((),)
            self.budget.spend(1 + len(bodies) // 2)
            for body in bodies:
                if body and grammar.least[body[0]] and not grammar.corners[body[0]] >> symbol & 1:
                    continue
                if (derived := grammar.joined(body, rest)) not in seen:
                    seen.add(derived)
                    agenda.append(derived)
        return frozenset(found)
