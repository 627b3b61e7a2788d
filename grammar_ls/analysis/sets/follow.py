"""FOLLOW, as the textbook has it: every rule contributes, reachable or not."""

from collections.abc import Iterable
from itertools import chain

from grammar_ls.analysis.cfg import END, Cfg
from grammar_ls.analysis.sets.digraph import Inclusions, solve, update_solution


def follow_sets(cfg: Cfg, nullable: list[bool], first: list[int]) -> Inclusions:
    base = [0] * len(first)
    sources: list[list[int]] = [[] for _ in first]
    _contribute(cfg, nullable, first, range(len(first)), base, sources)
    return solve(base, sources)


def update_follow_sets(
    cfg: Cfg, nullable: list[bool], first: list[int], old: Inclusions, symbols: set[int]
) -> tuple[Inclusions, set[int]]:
    """FOLLOW after something changed beside a mention of each of `symbols`."""
    users = set().union(*(cfg.users[symbol] for symbol in symbols if cfg.productions[symbol]))
    base = [0] * len(first)
    sources: dict[int, list[int]] = {symbol: [] for user in users for symbol in chain(*cfg.productions[user])}
    _contribute(cfg, nullable, first, users, base, sources)
    equations = {symbol: (base[symbol], sources.get(symbol, [])) for symbol in symbols}
    return update_solution(old, len(first), equations)


def _contribute(
    cfg: Cfg,
    nullable: list[bool],
    first: list[int],
    heads: Iterable[int],
    base: list[int],
    sources: list[list[int]] | dict[int, list[int]],
) -> None:
    """Add what the start rules and the productions of `heads` say about FOLLOW."""
    productions = cfg.productions
    for symbol in cfg.start:
        base[symbol] = cfg.bits[END]
    for head in heads:
        for production in productions[head]:
            after, at_end = 0, True
            for symbol in reversed(production):
                if productions[symbol]:
                    base[symbol] |= after
                    if at_end:
                        sources[symbol].append(head)
                    if nullable[symbol]:
                        after |= first[symbol]
                        continue
                after, at_end = first[symbol], False
