"""LL(1) conflicts: where one token does not tell the productions of a nonterminal apart."""

from collections.abc import Hashable, Iterable
from itertools import islice
from typing import NamedTuple

from grammar_ls import limits
from grammar_ls.analysis.cfg import Cfg, Kind
from grammar_ls.analysis.sets.sets import Sets
from grammar_ls.grammar.model import Alternative, Group, Item, Rule, Symbol

NULLABLE_AMBIGUITY = "nullable-ambiguity"
FIRST_FIRST = "first-first-conflict"
FIRST_FOLLOW = "first-follow-conflict"
DUPLICATE = "duplicate-alternative"


class Conflict(NamedTuple):
    """The clashes of one kind at one choice point. Each duplicate is a conflict of its own."""

    kind: str
    symbol: int
    pair: tuple[int, int]
    """The first two productions that clash, by index. In FIRST_FOLLOW the second is the nullable one."""
    pair_tokens: int
    """The tokens on which those two clash."""
    productions: tuple[int, ...]
    """Every production that is involved, by index."""
    tokens: int


def find_conflicts(sets: Sets, symbols: Iterable[int]) -> dict[int, tuple[Conflict, ...]]:
    """The conflicts of those symbols that have any. What only follows from left recursion is left out."""
    found = {}
    productions, nullable, first, follow = sets.cfg.productions, sets.nullable, sets.first, sets.follow
    for head in symbols:
        if len(productions[head]) < 2:
            continue
        # Nearly every choice is fine, and PREDICT sets that are disjoint and not empty prove it.
        seen = empties = 0
        for production in productions[head]:
            tokens = 0
            for symbol in production:
                tokens |= first[symbol]
                if not nullable[symbol]:
                    break
            else:
                tokens |= follow[head]
                empties += 1
            if tokens & seen or not tokens or empties > 1:
                if conflicts := _classify(sets, head):
                    found[head] = conflicts
                break
            seen |= tokens
    return found


def _classify(sets: Sets, head: int) -> tuple[Conflict, ...]:
    productions, follow = sets.cfg.productions[head], sets.follow[head]
    originals = _originals(sets.cfg, head)
    conflicts = [
        Conflict(DUPLICATE, head, (original, copy), tokens, (original, copy), tokens)
        for copy, original in islice(originals.items(), limits.DUPLICATES)
        for tokens in [sets.predict(head, productions[copy])]
    ]
    candidates = {
        index: sets.first_of(production)
        for index, production in enumerate(productions)
        if index not in originals and sets.recurs_at(head, production) is None
    }
    firsts = {index: tokens for index, (tokens, _) in candidates.items()}
    empties = [index for index, (_, nullable) in candidates.items() if nullable]
    if len(empties) > 1:
        conflicts.append(Conflict(NULLABLE_AMBIGUITY, head, (empties[0], empties[1]), follow, tuple(empties), follow))

    seen = shared = 0
    later = None
    for index, tokens in firsts.items():
        if later is None and tokens & seen:
            later = index
        shared |= tokens & seen
        seen |= tokens
    if later is not None:
        earlier = next(index for index, tokens in firsts.items() if tokens & firsts[later])
        involved = tuple(index for index, tokens in firsts.items() if tokens & shared)
        conflicts.append(
            Conflict(FIRST_FIRST, head, (earlier, later), firsts[earlier] & firsts[later], involved, shared)
        )

    # With several nullable productions, each clashes with the others' FIRST, but not with its own.
    starters = [index for index, tokens in firsts.items() if tokens & follow and empties not in ([], [index])]
    if starters:
        empty = next(index for index in empties if index != starters[0])
        tokens = 0
        for index in starters:
            tokens |= firsts[index] & follow
        involved = tuple(sorted({*starters, empty}))
        conflicts.append(
            Conflict(FIRST_FOLLOW, head, (starters[0], empty), firsts[starters[0]] & follow, involved, tokens)
        )
    return tuple(conflicts)


def _originals(cfg: Cfg, head: int) -> dict[int, int]:
    """For each alternative that repeats an earlier one, that one."""
    if cfg.kind(head) not in (Kind.RULE, Kind.GROUP):
        return {}
    seen: dict[Hashable, int] = {}
    originals = {}
    for index, (rule, alternative) in enumerate(cfg.sources(head)):
        if alternative and (original := seen.setdefault(_shape(cfg, rule, alternative), index)) != index:
            originals[index] = original
    return originals


def _shape(cfg: Cfg, rule: Rule, alternative: Alternative) -> Hashable:
    """What an alternative says, apart from its layout. Another predicate or action makes it another alternative."""
    items = tuple(_item_shape(cfg, rule, item) for item in alternative.items)
    return items, tuple(rule.text[e.start : e.end] for e in alternative.extras)


def _item_shape(cfg: Cfg, rule: Rule, item: Item) -> Hashable:
    # Not a closure: one that calls itself is a cycle, which would keep each version's `cfg` in memory.
    if isinstance(item, Symbol):
        return cfg.numbers[item.key]
    if isinstance(item, Group):
        return item.repeat, tuple(_shape(cfg, rule, inner) for inner in item.alternatives)
    return item.negated, frozenset(cfg.numbers[member.key] for member in item.members)
