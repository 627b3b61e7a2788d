"""Which symbols derive the empty string (nullable), and which derive any sentence (productive).

Both are found as proofs: a symbol's proof is a production whose symbols were all proved before it. After an edit, only
the symbols whose proof is gone are in doubt.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from grammar_ls.analysis.cfg import Cfg, Production


class Derivable(NamedTuple):
    holds: list[bool]
    proofs: list[Production]
    of_terminals: bool


def nullable(cfg: Cfg) -> Derivable:
    result = Derivable([False] * len(cfg.keys), [()] * len(cfg.keys), of_terminals=False)
    # Most symbols cannot be empty, so only those that can be without a terminal are tried.
    productions = cfg.productions
    _prove(cfg, result, [s for s, own in enumerate(productions) for p in own if not p or productions[p[0]]])
    return result


def productive(cfg: Cfg) -> Derivable:
    result = Derivable([not own for own in cfg.productions], [()] * len(cfg.keys), of_terminals=True)
    _prove(cfg, result, range(len(cfg.keys)))
    return result


def update_derivable(cfg: Cfg, old: Derivable, changed: set[int]) -> tuple[Derivable, set[int]]:
    """The same property after the productions of `changed` changed, and the symbols for which it differs."""
    added = len(cfg.keys) - len(old.holds)
    before = old.holds + [False] * added
    new = Derivable(before.copy(), old.proofs + [()] * added, old.of_terminals)
    holds, proofs = new.holds, new.proofs
    doubted = [symbol for symbol in changed if not holds[symbol] or proofs[symbol] not in cfg.productions[symbol]]
    for symbol in doubted:
        holds[symbol] = False
    for symbol in doubted:
        for user in cfg.users[symbol] if before[symbol] else ():
            if holds[user] and symbol in proofs[user]:
                holds[user] = False
                doubted.append(user)
    agenda = set(doubted)
    for symbol in doubted:
        if cfg.is_terminal(symbol) and new.of_terminals:
            holds[symbol], proofs[symbol] = True, ()
            agenda |= cfg.users[symbol]
    tried = _prove(cfg, new, agenda, wake_users=True)
    return new, {symbol for symbol in tried.union(doubted) if holds[symbol] != before[symbol]}


def _prove(cfg: Cfg, result: Derivable, symbols: Iterable[int], wake_users: bool = False) -> set[int]:
    """Each production waits for its first unproved symbol, so each is scanned once."""
    holds, proofs, productions = result.holds, result.proofs, cfg.productions
    tried = set(symbols)
    waiting: dict[int, list[tuple[int, Production, Iterator[int]]]] = {}
    agenda = [(head, p, iter(p)) for head in tried if not holds[head] for p in productions[head]]
    for head, production, rest in agenda:
        if holds[head]:
            continue
        for symbol in rest:
            if not holds[symbol]:
                waiting.setdefault(symbol, []).append((head, production, rest))
                break
        else:
            holds[head], proofs[head] = True, production
            agenda += waiting.pop(head, ())
            if wake_users:
                asleep = [user for user in cfg.users[head] if not holds[user] and user not in tried]
                tried.update(asleep)
                agenda += [(user, p, iter(p)) for user in asleep for p in productions[user]]
    return tried
