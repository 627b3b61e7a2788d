"""Make LL(1): a bounded search over the other rewrites for the smallest change that helps."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from grammar_ls import limits
from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.ll.conflicts import DUPLICATE, FIRST_FIRST, FIRST_FOLLOW, NULLABLE_AMBIGUITY
from grammar_ls.budget import Budget
from grammar_ls.document import Document
from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.refusal import LeftRecursive, Refused, TooLarge
from grammar_ls.rewrites.transforms.empty_case import separate_empty_case
from grammar_ls.rewrites.transforms.first_follow import factor_with_followers
from grammar_ls.rewrites.transforms.hidden_prefix import factor_hidden_prefix, has_hidden_prefix
from grammar_ls.rewrites.transforms.immediate_recursion import is_only_immediate, remove_immediate_recursion
from grammar_ls.rewrites.transforms.indirect_recursion import remove_left_recursion
from grammar_ls.rewrites.transforms.left_factor import has_common_prefix, left_factor

Move = Callable[[Draft], None]

_DEPTH = 4
"""Rewrites in a row that may be needed before anything is gained."""
_WIDTH = 3
"""Drafts that are followed up at each depth, and rules of a cycle that are tried as its pivot."""
_MANY = 20
"""Past so many rules to fix, hidden prefixes are tried on all at once, and not weighed against other rewrites."""


class Score(NamedTuple):
    """How far a grammar is from LL(1). Less is better, and earlier fields count first."""

    left_recursive: int
    conflicts: int
    clashing: int
    """Alternatives in those conflicts, so that mending a part of one counts."""


def score(analysis: Analysis, heads: Iterable[int] | None = None) -> Score:
    """The score of some nonterminals, or of the whole grammar."""
    cycles, conflicts = analysis.sets.cycles, analysis.conflicts
    heads = cycles.keys() | conflicts.keys() if heads is None else set(heads)
    found = [conflict for head in heads for conflict in conflicts.get(head, ())]
    recursive = sum(head in cycles and head not in analysis.cfg.helpers for head in heads)
    return Score(recursive, len(found), sum(len(conflict.productions) for conflict in found))


class Search:
    """A beam search from each rule that is not LL(1), after sweeps of the plain rewrites over all of them."""

    def __init__(self, document: Document, roots: Iterable[str], others: Iterable[str], epsilon: str) -> None:
        """It fixes `roots`, the rules that it changes, and those of `others` whose left recursion is in the way."""
        self.roots, self.others = set(roots), set(others)
        self.budget = Budget(limits.FIX_STEPS, TooLarge)
        self.draft = Draft(document, self.budget, epsilon)
        self.obstacles: dict[str, str] = {}
        """For a rule that is not yet LL(1), why a rewrite of it was refused."""
        productions = document.analysis.cfg.productions
        symbols = sum(1 + len(production) for own in productions for production in own)
        self._room = (limits.GROWTH - 1) * symbols + limits.GROWTH_ALLOWANCE

    @property
    def exhausted(self) -> bool:
        return self.budget.left < 0

    def run(self) -> Draft:
        self._sweep(_loop_if_only_immediate)
        self._sweep(_factor_if_common)
        if len(self.unfixed()) > _MANY:
            self._sweep(_factor_if_hidden)
        before = None
        while before != (self.draft, len(self.roots)) and not self.exhausted:
            before, tried = (self.draft, len(self.roots)), set[str]()
            for key in self.unfixed():
                if key not in tried and not self.exhausted:
                    tried.update(self.draft.cycle(key))
                    self.draft = self._best_from(key)
        return self.draft

    def unfixed(self) -> list[str]:
        """The rules that are still to be fixed. Left-recursive ones come first, as their recursion hides conflicts."""
        draft, cfg = self.draft, self.draft.analysis.cfg
        rules = {cfg.keys[cfg.owner(head)] for head in (*draft.analysis.sets.cycles, *draft.analysis.conflicts)}
        wanted = [key for key in rules if key in draft.changed or key in self.roots]
        return sorted(wanted, key=lambda key: (not draft.is_left_recursive(key), _position(draft, key)))

    def _sweep(self, move: Callable[[Draft, str], None]) -> None:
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
            draft.finish()
            helped = [key for key, own in done.items() if _score_of(draft, [*own]) < _score_of(start, [*own])]
            if len(helped) == len(done):
                if score(draft.analysis) < score(start.analysis) and draft.growth <= self._room:
                    self.draft = draft
                return
            keys = helped

    def _best_from(self, key: str) -> Draft:
        """The best draft that a few rewrites make of the present one, beginning at one rule."""
        start = best = self.draft
        least = (score(start.analysis), start.growth)
        frontier = [(start, [key])]
        for _ in range(_DEPTH):
            children = [
                (child, [*dict.fromkeys([*scope, *(k for k in child.bodies_read if k in child.changed)])])
                for draft, scope in frontier
                for child in self._children(draft, scope)
            ]
            ranked = sorted(((score(c.analysis), c.growth), number) for number, (c, _) in enumerate(children))
            if ranked and ranked[0] < (least, 0) and ranked[0][0][0] < score(start.analysis):
                least, best = ranked[0][0], children[ranked[0][1]][0]
                if not any(_score_of(best, children[ranked[0][1]][1])):
                    break
            frontier = [children[number] for _, number in ranked[:_WIDTH]]
        return best

    def _children(self, draft: Draft, scope: list[str]) -> Iterator[Draft]:
        recursive = [key for key in scope if draft.is_left_recursive(key)]
        unfixed = recursive[:1] or [key for key in scope if any(_score_of(draft, [key]))][:_WIDTH]
        made = [draft.changed]
        for key, move in ((rule, move) for rule in unfixed for move in _moves(draft, rule)):
            child = draft.branch(self.budget.part(limits.REWRITE_STEPS))
            try:
                move(child)
                if child.changed in made:
                    continue
                made.append(child.changed.copy())
                child.check_growth()
                self.budget.spend(100 + 4 * len(draft.analysis.cfg.keys))
                child.finish()
                if child.growth > self._room:
                    raise TooLarge
            except Refused as refusal:
                if self.exhausted:
                    return
                if isinstance(refusal, LeftRecursive) and refusal.key in self.others:
                    self.roots.add(refusal.key)
                elif draft is self.draft:
                    self.obstacles.setdefault(key, str(refusal))
            else:
                yield child


def _moves(draft: Draft, key: str) -> Iterator[Move]:
    conflicts = draft.conflicts(key)
    kinds = {conflict.kind for conflict in conflicts}
    if draft.is_left_recursive(key):
        yield partial(_loop_if_only_immediate, key=key)
        yield from (partial(remove_left_recursion, pivot=pivot) for pivot in _pivots(draft, key))
        yield partial(_factor_cycle, key=key)
        return
    if kinds & {FIRST_FIRST, DUPLICATE}:
        yield partial(left_factor, key=key)
    if NULLABLE_AMBIGUITY in kinds or DUPLICATE in kinds:
        yield partial(separate_empty_case, key=key)
    if FIRST_FIRST in kinds:
        yield partial(factor_hidden_prefix, key=key)
    follows = [conflict for conflict in conflicts if conflict.kind == FIRST_FOLLOW]
    yield from (partial(factor_with_followers, conflict=conflict) for conflict in follows[:_WIDTH])


def _loop_if_only_immediate(draft: Draft, key: str) -> None:
    if is_only_immediate(draft, key):
        remove_immediate_recursion(draft, key)


def _factor_if_common(draft: Draft, key: str) -> None:
    if not draft.is_left_recursive(key) and has_common_prefix(draft.body(key)):
        left_factor(draft, key)


def _factor_if_hidden(draft: Draft, key: str) -> None:
    if not draft.is_left_recursive(key) and has_hidden_prefix(draft, draft.body(key)):
        factor_hidden_prefix(draft, key)
        draft.check_growth()


def _factor_cycle(draft: Draft, key: str) -> None:
    """Left-factor each rule of a cycle, so that substituting them multiplies fewer alternatives."""
    for member in sorted(draft.cycle(key), key=partial(_position, draft)):
        left_factor(draft, member)


def _pivots(draft: Draft, key: str) -> list[str]:
    """The rules of a cycle that may take its loop. Its entries come first, as the others may then become unused."""
    cfg = draft.analysis.cfg
    members = draft.analysis.sets.cycles[cfg.numbers[key]]

    def is_inner(member: str) -> bool:
        number = cfg.numbers[member]
        return number not in cfg.start and all(cfg.owner(user) in members for user in cfg.users[number])

    return sorted(draft.cycle(key), key=lambda member: (is_inner(member), _position(draft, member)))[:_WIDTH]


def _position(draft: Draft, key: str) -> tuple[int, int, str]:
    return draft.grammar.offset(draft.grammar.rules[draft.root(key)][0]), len(key) * (key in draft.added), key


def _score_of(draft: Draft, keys: list[str]) -> Score:
    return score(draft.analysis, [head for key in keys for head in draft.heads(key)])
