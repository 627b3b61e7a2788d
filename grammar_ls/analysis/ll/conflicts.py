"""LL(1) conflicts: where one token does not tell the productions of a nonterminal apart."""

from collections.abc import Callable, Hashable, Iterable
from itertools import islice
from typing import NamedTuple

from grammar_ls import limits
from grammar_ls.analysis.bitsets import overlap, union
from grammar_ls.analysis.cfg import Cfg, Kind
from grammar_ls.analysis.sets.sets import Sets
from grammar_ls.grammar.model import Alternative, Group, Item, Rule, Symbol

NULLABLE_AMBIGUITY = "nullable-ambiguity"
FIRST_FIRST = "first-first-conflict"
FIRST_FOLLOW = "first-follow-conflict"
DUPLICATE = "duplicate-alternative"
LEFT_RECURSION = "left-recursion"
NOT_LL1 = (LEFT_RECURSION, FIRST_FIRST, FIRST_FOLLOW, NULLABLE_AMBIGUITY, DUPLICATE)
"""The codes of all that keeps a rule from being LL(1)."""

_COMPARED = 24
"""Alternatives of one conflict that are compared in pairs, to find the one to blame."""


class Conflict(NamedTuple):
    """Alternatives of one choice that clash in one way, directly or through each other. A duplicate is one too."""

    kind: str
    symbol: int
    pair: tuple[int, int]
    """Two productions that clash, by index. In FIRST_FOLLOW the second is the nullable one, and the first is to blame.

    Otherwise the second is to blame: it clashes with most of the others, or is the later one.
    """
    pair_tokens: int
    """The tokens on which those two clash."""
    productions: tuple[int, ...]
    """Every production that is involved, by index."""
    tokens: int


Ignored = Callable[[Conflict], bool]
"""Whether the user has agreed that the earlier alternative wins a conflict."""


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
                if conflicts := _classify_repeat(sets, head) or _classify(sets, head):
                    found[head] = conflicts
                break
            seen |= tokens
    return found


def _classify_repeat(sets: Sets, head: int) -> tuple[Conflict, ...]:
    """A short cut for the commonest conflict: whether to enter an option or a loop whose body cannot be empty."""
    body, *others = sets.cfg.productions[head]
    if others != [()] or head in sets.cycles:
        return ()
    first, nullable = sets.first_of(body)
    tokens = first & sets.follow[head]
    return (Conflict(FIRST_FOLLOW, head, (0, 1), tokens, (0, 1), tokens),) if tokens and not nullable else ()


def _classify(sets: Sets, head: int) -> tuple[Conflict, ...]:
    productions, follow = sets.cfg.productions[head], sets.follow[head]
    originals = _originals(sets.cfg, head) if _may_repeat(sets.cfg, head) else {}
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

    conflicts += [_first_first(head, group, firsts) for group in _overlapping(firsts)]

    # With several nullable productions, each clashes with the others' FIRST, but not with its own.
    starters = [index for index, tokens in firsts.items() if tokens & follow and empties not in ([], [index])]
    if starters:
        empty = next(index for index in empties if index != starters[0])
        tokens = union(map(firsts.__getitem__, starters)) & follow
        involved = tuple(sorted({*starters, empty}))
        conflicts.append(
            Conflict(FIRST_FOLLOW, head, (starters[0], empty), firsts[starters[0]] & follow, involved, tokens)
        )
    return tuple(conflicts)


def _overlapping(firsts: dict[int, int]) -> list[list[int]]:
    """The groups of productions that shared tokens connect."""
    shared = overlap(firsts.values())
    groups: list[tuple[int, list[int]]] = []
    seen = 0
    for index, tokens in firsts.items() if shared else ():
        if tokens := tokens & shared:
            members, known, at = [index], tokens & seen, len(groups)
            seen |= tokens
            while known:
                at -= 1
                if groups[at][0] & known:
                    others, more = groups.pop(at)
                    more += members
                    members, tokens, known = more, tokens | others, known & ~others
            groups.append((tokens, members))
    return sorted(sorted(members) for _, members in groups)


def _first_first(head: int, group: list[int], firsts: dict[int, int]) -> Conflict:
    shared = overlap(map(firsts.__getitem__, group))
    compared = group[:_COMPARED] if len(group) > 2 else []
    clashes = {index: sum([bool(firsts[index] & firsts[other]) for other in compared]) for index in compared}
    most = max(clashes.values(), default=0)
    # Among equals, the first that repeats an earlier token is to blame.
    worst = [index for index in compared if clashes[index] == most] or group
    blamed = next((own for own in worst[1:] if firsts[own] & firsts[worst[0]]), worst[-1])
    other = next(index for index in group if index != blamed and firsts[index] & firsts[blamed])
    return Conflict(FIRST_FIRST, head, (other, blamed), firsts[other] & firsts[blamed], tuple(group), shared)


def _may_repeat(cfg: Cfg, head: int) -> bool:
    """A quick test. Equal alternatives have equal productions, but for the numbers of their groups."""
    if cfg.kind(head) not in (Kind.RULE, Kind.GROUP):
        return False
    helpers, productions = cfg.helpers, cfg.productions[head]
    return len({tuple([-1 if symbol in helpers else symbol for symbol in own]) for own in productions}) < len(
        productions
    )


def _originals(cfg: Cfg, head: int) -> dict[int, int]:
    """For each alternative that repeats an earlier one, that one."""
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
