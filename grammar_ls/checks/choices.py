"""What is left of a conflict once the file's own predicates and options have had their say."""

from itertools import combinations

from grammar_ls.analysis.cfg import Kind
from grammar_ls.analysis.conflicts import FIRST_FOLLOW, Conflict
from grammar_ls.analysis.sets import Sets
from grammar_ls.grammar.model import Group

_MOST_PRODUCTIONS = 200
"""Of one conflict, whose pairs are looked at."""


def open_pairs(sets: Sets, conflict: Conflict, notation: str) -> list[tuple[int, int]]:
    """The pairs of productions that clash, and between which nothing in the file decides."""
    cfg, head = sets.cfg, conflict.symbol
    if cfg.kind(head) in (Kind.OPTION, Kind.LOOP):
        return [] if _entry_is_settled(sets, conflict, notation) else [(0, 1)]
    group = cfg.helpers[head].item if head in cfg.helpers else None
    productions = cfg.productions[head]
    # In ANTLR, `greedy` also settles a clash with an alternative that is written empty.
    greedy = isinstance(group, Group) and group.resolved and conflict.kind == FIRST_FOLLOW and notation != "llgen"
    guarded = [bool(alternative and alternative.resolved) for _, alternative in cfg.sources(head)]
    involved = [index for index in conflict.productions if not (greedy and not productions[index])]
    predict = {index: sets.predict(head, productions[index]) for index in involved[:_MOST_PRODUCTIONS]}
    return [
        (earlier, later)
        for earlier, later in combinations(predict, 2)
        if (predict[earlier] & predict[later] & conflict.tokens or not conflict.tokens)
        # ANTLR 3 takes the earlier alternative when the later one's predicate fails. The others try them in order.
        and not (guarded[earlier] or (guarded[later] and notation == "antlr3"))
    ]


def _entry_is_settled(sets: Sets, conflict: Conflict, notation: str) -> bool:
    cfg, head = sets.cfg, conflict.symbol
    group = cfg.helpers[head].item
    assert isinstance(group, Group)
    if group.resolved or notation == "llgen" or (notation == "antlr2" and cfg.kind(head) is Kind.LOOP):
        return group.resolved
    body = cfg.productions[head][0]
    bodies = cfg.productions[body[0]] if len(group.alternatives) > 1 else (body,)
    return all(
        alternative.resolved
        for alternative, production in zip(group.alternatives, bodies, strict=True)
        for tokens, nullable in [sets.first_of(production)]
        if nullable or tokens & conflict.tokens
    )


def never_chosen(sets: Sets, head: int, pairs: list[tuple[int, int]]) -> int | None:
    """A production that a parser never takes if it takes the first one that fits the next token."""
    productions = sets.cfg.productions[head]
    predict = {index: sets.predict(head, productions[index]) for index in {index for pair in pairs for index in pair}}
    left: dict[int, int] = {}
    for earlier, later in pairs:
        left[later] = left.get(later, predict[later]) & ~predict[earlier]
    return min((index for index, tokens in left.items() if not tokens), default=None)
