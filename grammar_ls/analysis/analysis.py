"""The analysis of one version of a grammar, made afresh or from the version before."""

from dataclasses import dataclass, replace
from itertools import chain

from grammar_ls.analysis.cfg import Cfg
from grammar_ls.analysis.ll.conflicts import Conflict, find_conflicts
from grammar_ls.analysis.lowering import Change, lower, update_cfg
from grammar_ls.analysis.sets import derivable
from grammar_ls.analysis.sets.derivable import Derivable, update_derivable
from grammar_ls.analysis.sets.digraph import Inclusions
from grammar_ls.analysis.sets.first import first_sets, update_cycles, update_first_sets
from grammar_ls.analysis.sets.follow import follow_sets, update_follow_sets
from grammar_ls.analysis.sets.reachable import UNREACHED, reach, unreached, update_reachable
from grammar_ls.analysis.sets.sets import Sets
from grammar_ls.grammar.grammar import Grammar


@dataclass(frozen=True, eq=False)
class Analysis:
    """An update copies what it changes, so that a reader of the version before sees nothing move."""

    sets: Sets
    conflicts: dict[int, tuple[Conflict, ...]]
    touched: set[int] | None
    """The symbols whose text, uses or sets differ from the version before. None if all was made afresh."""
    _nullable: Derivable
    _first: Inclusions
    _follow: Inclusions
    _productive: Derivable
    _parents: list[int]

    @property
    def cfg(self) -> Cfg:
        return self.sets.cfg

    @property
    def grammar(self) -> Grammar:
        return self.sets.cfg.grammar

    @property
    def productive(self) -> list[bool]:
        return self._productive.holds

    def reachable(self, symbol: int) -> bool:
        return self._parents[symbol] != UNREACHED

    @property
    def unreachable(self) -> list[int]:
        """The rules that no start rule leads to, in file order."""
        cfg = self.cfg
        return cfg.in_file_order(s for s in unreached(self._parents) if cfg.productions[s] and s not in cfg.helpers)

    @property
    def left_recursive(self) -> list[int]:
        """The rules that can begin with themselves, in file order."""
        return self.cfg.in_file_order(symbol for symbol in self.sets.cycles if symbol not in self.cfg.helpers)

    @property
    def ll1(self) -> bool:
        """A grammar with no rules, or with text that could not be read, is not known to be LL(1)."""
        return bool(self.grammar.rules) and not (self.sets.cycles or self.conflicts or self.grammar.broken)


def analyze(grammar: Grammar, previous: Analysis | None = None) -> Analysis:
    """The result is the same with or without `previous`, up to the numbers of the symbols."""
    if previous and (lowered := update_cfg(grammar, previous.cfg)):
        return _update(previous, *lowered)
    cfg = lower(grammar)
    nullable = derivable.nullable(cfg)
    first, cycles = first_sets(cfg, nullable.holds)
    follow = follow_sets(cfg, nullable.holds, first.sets)
    sets = Sets(cfg, nullable.holds, first.sets, follow.sets, cycles)
    conflicts = find_conflicts(sets, range(len(cfg.keys)))
    return Analysis(sets, conflicts, None, nullable, first, follow, derivable.productive(cfg), reach(cfg))


def _update(old: Analysis, cfg: Cfg, change: Change) -> Analysis:
    new = replace(old, sets=old.sets._replace(cfg=cfg))
    affected: set[int] = set()
    touched = change.mentioned
    if change.changed or cfg.start != old.cfg.start:
        new, affected, others = _update_sets(old, cfg, change)
        touched = touched | others
    # Whether two alternatives are the same is a matter of the text of the whole rule.
    affected |= change.reread
    conflicts = {symbol: own for symbol, own in old.conflicts.items() if symbol not in affected}
    return replace(new, conflicts=conflicts | find_conflicts(new.sets, affected), touched=touched | affected)


def _update_sets(old: Analysis, cfg: Cfg, change: Change) -> tuple[Analysis, set[int], set[int]]:
    """The new sets, the symbols whose choices they bear on, and the others whose FOLLOW or neighbours changed."""

    def users(symbols: set[int]) -> set[int]:
        return set().union(*(cfg.users[symbol] for symbol in symbols))

    changed, known = change.changed, len(old.cfg.keys)
    nullable, emptied = update_derivable(cfg, old._nullable, changed)
    # A name that gains or loses its rule changes what its users' productions mean.
    turned = {symbol for symbol in changed if symbol >= known or cfg.is_terminal(symbol) != old.cfg.is_terminal(symbol)}
    heads = changed | users(emptied | turned)
    first, regrown = update_first_sets(cfg, nullable.holds, old._first, heads)
    cycles = update_cycles(first, old._first, old.sets.cycles, heads)

    heads |= users(regrown)
    beside = {symbol for head in heads for symbol in chain(*cfg.productions[head]) if cfg.productions[symbol]}
    beside |= change.mentioned | turned | set(cfg.start).symmetric_difference(old.cfg.start)
    follow, refollowed = update_follow_sets(cfg, nullable.holds, first.sets, old._follow, beside)

    affected = heads | regrown | set(filter(nullable.holds.__getitem__, refollowed))
    if cycles is not old.sets.cycles:
        affected.update(cycles, old.sets.cycles)
    sets = Sets(cfg, nullable.holds, first.sets, follow.sets, cycles)
    productive, _ = update_derivable(cfg, old._productive, changed)
    parents = update_reachable(cfg, old.cfg, old._parents, changed)
    return Analysis(sets, {}, None, nullable, first, follow, productive, parents), affected, beside | refollowed
