"""Which symbols a start rule leads to, as a tree: after an edit, only a branch that was cut off is in doubt."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import chain

from grammar_ls.analysis.cfg import Cfg

UNREACHED = -1


def reach(cfg: Cfg) -> list[int]:
    """For each symbol, the nonterminal through which it is reached, or UNREACHED. A start rule has itself."""
    parents = [UNREACHED] * len(cfg.keys)
    for symbol in cfg.start:
        parents[symbol] = symbol
    _spread(cfg, parents, list(cfg.start))
    return parents


def update_reachable(cfg: Cfg, old: Cfg, old_parents: list[int], changed: set[int]) -> list[int]:
    if cfg.start != old.start:
        return reach(cfg)
    parents = old_parents + [UNREACHED] * (len(cfg.keys) - len(old.keys))
    cut_off = [
        symbol
        for head in changed
        if head < len(old.keys)
        for symbol in set(chain(*old.productions[head]))
        if parents[symbol] == head != symbol and head not in cfg.users[symbol]
    ]
    for symbol in cut_off:
        parents[symbol] = UNREACHED
    for head in cut_off:
        for symbol in chain(*cfg.productions[head]):
            if parents[symbol] == head:
                parents[symbol] = UNREACHED
                cut_off.append(symbol)
    for symbol in cut_off:
        parents[symbol] = next((user for user in cfg.users[symbol] if parents[user] != UNREACHED), UNREACHED)
    _spread(cfg, parents, [head for head in chain(cut_off, changed) if parents[head] != UNREACHED])
    return parents


def unreached(parents: list[int]) -> Iterator[int]:
    symbol = -1
    with suppress(ValueError):
        while True:
            yield (symbol := parents.index(UNREACHED, symbol + 1))


def _spread(cfg: Cfg, parents: list[int], queue: list[int]) -> None:
    for head in queue:
        for production in cfg.productions[head]:
            for symbol in production:
                if parents[symbol] == UNREACHED:
                    parents[symbol] = head
                    queue.append(symbol)
