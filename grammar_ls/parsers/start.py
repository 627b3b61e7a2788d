"""The part of a grammar that a start rule leads to."""

from collections.abc import Callable
from itertools import chain
from typing import NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.cfg import END, Cfg
from grammar_ls.analysis.ll.conflicts import Conflict, find_conflicts
from grammar_ls.analysis.sets.sets import Sets
from grammar_ls.notations.spelling import key_of
from grammar_ls.parsers.result import CannotRun

Settled = Callable[[Conflict], bool]
"""Whether the user has agreed that the earlier alternative wins a conflict."""


class Part(NamedTuple):
    sets: Sets
    """In these, the end of input follows the start rule."""
    nonterminals: list[int]
    left_recursive: list[int]
    conflicts: list[Conflict]


def start_rule(cfg: Cfg, name: str | None) -> int:
    """The rule of this name, or the first start rule."""
    rules = cfg.grammar.rules
    if not rules:
        raise CannotRun("the grammar has no rules")
    if name is None:
        return cfg.start[0]
    for key in (name, key_of(name), key_of(f"<{name}>")) if name.strip() else ():
        if key in rules:
            return cfg.numbers[key]
    from difflib import get_close_matches

    near = get_close_matches(name.lower(), spelled := {cfg.spell(rule).lower(): rule for rule in cfg.rules}, 1)
    hint = f"; did you mean `{cfg.spell(spelled[near[0]])}`?" if near else ""
    raise CannotRun(f"there is no rule `{name}` to start at{hint}")


def part_from(analysis: Analysis, *starts: int) -> Part:
    """A conflict or left recursion elsewhere in the grammar does not matter to a parser that starts here."""
    cfg, sets = analysis.cfg, analysis.sets
    reached, agenda = set(starts), list(starts)
    while agenda:
        fresh = set(chain(*cfg.productions[agenda.pop()])) - reached
        reached |= fresh
        agenda += fresh
    nonterminals = [symbol for symbol in cfg.nonterminals if symbol in reached]
    sets = _ended_after(sets, starts)
    conflicts = [conflict for own in find_conflicts(sets, nonterminals).values() for conflict in own]
    recursive = [symbol for symbol in nonterminals if symbol in sets.cycles and symbol not in cfg.helpers]
    return Part(sets, nonterminals, recursive, conflicts)


def _ended_after(sets: Sets, starts: tuple[int, ...]) -> Sets:
    cfg, follow, agenda = sets.cfg, sets.follow.copy(), list(starts)
    while agenda:
        head = agenda.pop()
        if cfg.productions[head] and not follow[head] & cfg.bits[END]:
            follow[head] |= cfg.bits[END]
            agenda += (last for own in cfg.productions[head] for last in sets.left_corners(own[::-1]))
    return sets._replace(follow=follow)
