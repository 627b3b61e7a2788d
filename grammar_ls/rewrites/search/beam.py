"""Make LL(1): a bounded search over the other rewrites for the smallest change that helps."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from grammar_ls import limits
from grammar_ls.budget import Budget
from grammar_ls.document import Document
from grammar_ls.grammar.model import mentions
from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.operators import ambiguous_operator_rule, is_level
from grammar_ls.rewrites.refusal import LeftRecursive, Refused, TooLarge
from grammar_ls.rewrites.search import moves
from grammar_ls.rewrites.terms import Atom, symbols
from grammar_ls.rewrites.tidy import copies, pasted_runs
from grammar_ls.rewrites.transforms.levels import can_write_levels

_DEPTH = 4
"""Rewrites in a row that may be needed before anything is gained."""
_WIDTH = 3
"""Drafts that are followed up at each depth, and rules that are tried in each."""
_MANY = 20
"""Past so many rules to fix, hidden prefixes are tried on all at once, and not weighed against other rewrites."""
_SMALL_GRAMMAR = 100
"""Symbols to which any grammar may grow. Past them it grows by half at most."""
_MOST_COPIES = 12
"""Copies of symbols that one step may make, or more in an exercise. `tidy` gives long runs rules of their own."""


class _Bounds(NamedTuple):
    growth: int
    rules: int
    """Of the file's own, that are changed or removed."""
    symbols: int
    """In the alternatives that are written anew."""
    run: int
    """No run of this length is pasted."""
    steps: int


_SMALL = _Bounds(growth=3, rules=4, symbols=24, run=3, steps=1_500)
"""What makes a rewrite small."""


class Score(NamedTuple):
    """How far a grammar is from LL(1). Less is better, and earlier fields count first."""

    left_recursive: int
    conflicts: int
    clashing: int
    """Alternatives in those conflicts, so that mending a part of one counts."""


def score(draft: Draft, keys: Iterable[str] | None = None) -> Score:
    """The score of some rules, or of the whole grammar. What the file has settled does not count."""
    cycles, conflicts = draft.open_cycles, draft.open_conflicts
    heads = cycles.keys() | conflicts.keys() if keys is None else {head for key in keys for head in draft.heads(key)}
    found = [conflict for head in heads for conflict in conflicts.get(head, ())]
    recursive = sum(head in cycles and head not in draft.analysis.cfg.helpers for head in heads)
    return Score(recursive, len(found), sum(len(conflict.productions) for conflict in found))


class Search:
    """A beam search from each rule that is not LL(1), after sweeps of the plain rewrites over all of them."""

    def __init__(
        self, document: Document, roots: Iterable[str], others: Iterable[str], epsilon: str, budget: Budget
    ) -> None:
        """It fixes `roots`, the rules that it changes, and those of `others` whose left recursion is in the way."""
        self.roots, self.others = set(roots), set(others)
        self.budget = budget
        self.draft = Draft(document, budget, epsilon)
        self.obstacles: dict[str, str] = {}
        """For a rule that is not yet LL(1), why a rewrite of it was refused."""
        self._small = False
        count = sum(1 for rule in document.grammar.definitions for _ in mentions(rule.alternatives))
        self._room = max(count // 2, _SMALL_GRAMMAR - count)
        self._copies = max(_MOST_COPIES, _SMALL_GRAMMAR // 2 - count)

    @property
    def exhausted(self) -> bool:
        return self.budget.left < 0

    def run(self, small: bool = False) -> Draft:
        """With `small`, a conflict is rewritten only if a small change removes it."""
        self._small = small
        self._sweep(moves.loop_if_plain)
        self._sweep(moves.factor_if_common)
        if len(self.unfixed()) > _MANY and not small:
            self._sweep(moves.factor_if_hidden)
        before = None
        failed: dict[str, object] = {}
        while before != (self.draft, len(self.roots)) and not self.exhausted:
            self._sweep(moves.factor_if_dangling, always=True)
            before, tried = (self.draft, len(self.roots)), set[str]()
            for key in self.unfixed():
                if key not in tried and not self.exhausted and failed.get(key) != (state := self.draft.changed):
                    tried.update(self.draft.cycle(key))
                    failed[key], self.draft = state, self._best_from(key)
        return self.draft

    def unfixed(self) -> list[str]:
        """The rules that are still to be fixed. Left-recursive ones come first, as their recursion hides conflicts."""
        draft, cfg = self.draft, self.draft.analysis.cfg
        rules = {cfg.keys[cfg.owner(head)] for head in (*draft.open_cycles, *draft.open_conflicts)}
        wanted = [key for key in rules if key in draft.changed or key in self.roots]
        return sorted(wanted, key=lambda key: (not moves.is_open_recursive(draft, key), moves.position(draft, key)))

    def _sweep(self, move: Callable[[Draft, str], None], always: bool = False) -> None:
        """Try a plain rewrite on all rules with one analysis, so that a large file costs no more than its size."""
        start, keys = self.draft, self.unfixed()
        for _ in range(2):
            draft, done = start.branch(self.budget), {}
            for key in keys:
                with suppress(Refused), draft.attempt() as touched:
                    move(draft, key)
                    done[key] = touched
            if not (done := {key: touched for key, touched in done.items() if touched}):
                return
            try:
                draft.finish()
                _check_levels(draft, _touched(start, draft))
            except Refused:
                return
            helped = [key for key, own in done.items() if always or score(draft, own) < score(start, own)]
            if len(helped) == len(done):
                if (always or score(draft) < score(start)) and draft.new_symbols <= self._room:
                    self.draft = draft
                return
            keys = helped

    def _best_from(self, key: str) -> Draft:
        """The best draft that a few rewrites make of the present one, beginning at one rule."""
        start = best = self.draft
        recursive = moves.is_open_recursive(start, key)
        small = self._small and not recursive
        # Without levels, an ambiguous rule would only trade its left recursion for conflicts that hide their cause.
        in_full = recursive and not self._small and self._is_ambiguous(key)
        least = (first := score(start), start.growth)
        frontier = [(start, [key])]
        for _ in range(2 if small else _DEPTH):
            children = [
                (child, [*dict.fromkeys([*scope, *(k for k in child.bodies_read if k in child.changed)])])
                for draft, scope in frontier
                for child in self.children(draft, scope)
            ]
            children.sort(key=lambda own: (score(own[0]), own[0].growth))
            for child, scope in children:
                if (rank := (score(child), child.growth)) >= least or rank[0] >= first:
                    break
                if small and not (rank[0][:2] < first[:2] and _is_small(start, child)):
                    continue
                if not (in_full and any(score(child, scope))):
                    least, best = rank, child
                    if not any(score(child, scope)):
                        return best
            if self._small and recursive and best is not start:
                break
            frontier = children[:_WIDTH]
        if in_full and best is start:
            self.obstacles.setdefault(key, "it is ambiguous, and removing its left recursion would only hide that")
        return best

    def _is_ambiguous(self, key: str) -> bool:
        draft = self.draft
        rule = ambiguous_operator_rule(draft, key)
        return rule is not None and (draft.nullable((Atom(rule),)) or not can_write_levels(draft, key))

    def children(self, draft: Draft, scope: list[str], partly: bool = False) -> Iterator[Draft]:
        """What one more rewrite makes of a draft, where that is fit to commit.

        `partly` is for saving sentences: conflicts may remain, and more symbols may be copied.
        """
        recursive = [key for key in scope if moves.is_open_recursive(draft, key)]
        unfixed = recursive[:1] or [key for key in scope if draft.conflicts(key)][:_WIDTH]
        made, steps = [draft.changed], _SMALL.steps if self._small and not recursive else limits.REWRITE_STEPS
        for key, move in ((rule, move) for rule in unfixed for move in moves.moves(draft, rule, partly)):
            child = draft.branch(self.budget.part(steps))
            try:
                move(child)
                if child.changed in made:
                    continue
                made.append(child.changed.copy())
                child.check_growth()
                self.budget.spend(100 + 4 * len(draft.analysis.cfg.keys))
                child.finish()
                if child.new_symbols > self._room:
                    raise TooLarge
                if not recursive:
                    _check_fit(self.draft, child, self._copies * (1 + partly))
            except Refused as refusal:
                if self.exhausted:
                    return
                if isinstance(refusal, LeftRecursive) and refusal.key in self.others:
                    self.roots.add(refusal.key)
                elif draft is self.draft:
                    self.obstacles.setdefault(key, str(refusal))
            else:
                child.budget = self.budget
                yield child


def _touched(start: Draft, child: Draft) -> list[str]:
    return [key for key, choice in child.changed.items() if start.changed.get(key) is not choice]


def _check_fit(start: Draft, child: Draft, most_copies: int) -> None:
    """Refuse what an author would not commit. Rewrites that remove left recursion are not asked."""
    keys = _touched(start, child)
    if copies(child, keys) - copies(start, [key for key in keys if key in start.changed]) > most_copies:
        raise Refused("the rewrite would paste the same symbols in several places")
    _check_levels(child, keys)


def _check_levels(draft: Draft, keys: Iterable[str]) -> None:
    for key in keys:
        if key not in draft.added and not draft.changed[key] and is_level(draft, key):
            raise Refused(f"the rewrite would dissolve {draft.name(key)}, which is a level of precedence")


def _pasted(start: Draft, child: Draft, length: int) -> int:
    """How many more copies of runs of symbols `child` has than `start`."""
    keys = _touched(start, child)
    before = pasted_runs(start, [key for key in keys if key in start.changed], length)
    return sum(max(count - before.get(run, 0), 0) for run, count in pasted_runs(child, keys, length).items())


def _is_small(start: Draft, child: Draft) -> bool:
    keys = _touched(start, child)
    old = {own for key in keys if key in start.changed or key not in child.added for own in start.peek(key)}
    new = tuple(own for key in keys for own in child.peek(key) if own not in old)
    return (
        child.new_symbols - start.new_symbols <= _SMALL.growth
        and sum(key not in child.added for key in keys) <= _SMALL.rules
        and symbols(new) <= _SMALL.symbols
        and not _pasted(start, child, _SMALL.run)
    )
