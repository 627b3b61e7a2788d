"""Which clashes of a conflict the predicates and options of another tool's file leave open."""

from itertools import combinations

from grammar_ls.analysis.cfg import Cfg, Kind
from grammar_ls.analysis.ll.conflicts import FIRST_FOLLOW, Conflict
from grammar_ls.analysis.sets.digraph import solve
from grammar_ls.analysis.sets.follow import follow_sets
from grammar_ls.analysis.sets.sets import Sets
from grammar_ls.grammar.model import Alternative, Block, Group, Rule, all_alternatives
from grammar_ls.grammar.rulings import Predicates

_MOST_PRODUCTIONS = 200
"""How many productions of one conflict are compared in pairs."""


def open_pairs(sets: Sets, conflict: Conflict, predicates: Predicates) -> list[tuple[int, int]]:
    """The pairs of productions that clash, and between which nothing in the file decides."""
    cfg, head = sets.cfg, conflict.symbol
    if cfg.kind(head) in (Kind.OPTION, Kind.LOOP):
        clash = conflict.kind != FIRST_FOLLOW or sets.first[head] & sets.follow[head]
        return [(0, 1)] if clash and not _entry_is_settled(sets, conflict, predicates) else []
    group = cfg.helpers[head].item if head in cfg.helpers else None
    productions = cfg.productions[head]
    greedy = (
        isinstance(group, Group) and group.resolved and conflict.kind == FIRST_FOLLOW and predicates.greedy_beats_empty
    )
    guarded = [bool(alternative and alternative.resolved) for _, alternative in cfg.sources(head)]
    involved = [index for index in conflict.productions if productions[index] or not greedy]
    predict = {index: sets.predict(head, productions[index]) for index in involved[:_MOST_PRODUCTIONS]}
    return [
        (earlier, later)
        for earlier, later in combinations(predict, 2)
        if (predict[earlier] & predict[later] & conflict.tokens or not conflict.tokens)
        and not (guarded[earlier] or (guarded[later] and predicates.on_either))
    ]


def has_predicates(cfg: Cfg, head: int) -> bool:
    """Whether the file tells its own parser anything about this choice."""
    group = cfg.helpers[head].item if head in cfg.helpers else None
    if isinstance(group, Group):
        return group.resolved or any(alternative.resolved for alternative in group.alternatives)
    return any(alternative.resolved for rule in cfg.definitions(head) for alternative in rule.alternatives)


def _has_condition(alternative: Alternative | None) -> bool:
    """Whether the alternative begins with a semantic predicate, `{...}?`."""
    if alternative is None or not alternative.resolved:
        return False
    return any(extra.kind == "predicate" for extra in alternative.extras)


def _holds_condition(block: Block) -> bool:
    return isinstance(block, Rule) and any(map(_has_condition, all_alternatives(block.alternatives)))


def _begins_with_action(alternative: Alternative | None) -> bool:
    """ANTLR 3 hoists no predicate past an action."""
    return alternative is not None and any(extra[:2] == ("action", alternative.start) for extra in alternative.extras)


def is_guarded(sets: Sets, cycle: frozenset[int]) -> bool:
    """Whether some rule of a left-recursive cycle recurs only under a predicate."""
    cfg = sets.cfg
    return any(
        all(
            alternative and alternative.resolved
            for production, (_, alternative) in zip(cfg.productions[head], cfg.sources(head), strict=True)
            if sets.recurs_at(head, production) is not None
        )
        for head in cycle
    )


def _entry_is_settled(sets: Sets, conflict: Conflict, predicates: Predicates) -> bool:
    cfg, head = sets.cfg, conflict.symbol
    group = cfg.helpers[head].item
    assert isinstance(group, Group)
    if group.resolved or ("*" if cfg.kind(head) is Kind.LOOP else "?") not in predicates.enter:
        return group.resolved
    body = cfg.productions[head][0]
    bodies = cfg.productions[body[0]] if len(group.alternatives) > 1 else (body,)
    return all(
        alternative.resolved
        for alternative, production in zip(group.alternatives, bodies, strict=True)
        for tokens, nullable in [sets.first_of(production)]
        if nullable or tokens & conflict.tokens
    )


def unconditional(sets: Sets) -> Sets:
    """The sets without the tokens that stand behind a `{...}?`. ANTLR 3 hoists those into the choices above."""
    cfg = sets.cfg
    if not any(any(file.blocks.map(_holds_condition)) for file in (cfg.grammar, *cfg.grammar.imports)):
        return sets
    corners: list[list[int]] = [[] for _ in cfg.productions]
    bits = list(cfg.bits)
    for head in cfg.nonterminals:
        for production, source in zip(cfg.productions[head], cfg.sources(head), strict=True):
            if _begins_with_action(source[1]):
                bits[head] |= sets.first_of(production)[0]
            elif not _has_condition(source[1]):
                corners[head] += sets.left_corners(production)
    first = solve(bits, corners).sets
    return sets._replace(first=first, follow=follow_sets(cfg, sets.nullable, first).sets)


def never_chosen(sets: Sets, certain: Sets, head: int, pairs: list[tuple[int, int]]) -> int | None:
    """A production that a parser never takes if it takes the first one that fits the next token."""
    productions = sets.cfg.productions[head]
    left = {later: sets.predict(head, productions[later]) for _, later in pairs}
    for earlier, later in pairs:
        left[later] &= ~certain.predict(head, productions[earlier])
    return min((index for index, tokens in left.items() if not tokens), default=None)
