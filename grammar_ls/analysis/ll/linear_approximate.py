"""Linear approximate lookahead (Parr, 1993): one set for each depth instead of a set of sequences, as in ANTLR 2."""

from collections.abc import Iterator

from grammar_ls.analysis.cfg import END, Cfg, Production
from grammar_ls.analysis.sets.digraph import solve


def work(cfg: Cfg) -> int:
    """The most steps that one pair of depths can take."""
    return sum(1 + len(production) ** 2 for own in cfg.productions for production in own)


class DepthSets:
    """Depths count from 0. A set of lengths has bit `n` set for `n` tokens, and leaves out `k` and more."""

    def __init__(self, cfg: Cfg, k: int) -> None:
        self.cfg = cfg
        self.k = k
        self.lengths = [0 if own else 2 for own in cfg.productions]
        self.first: list[list[int]] = []
        self.follow: list[list[int]] = []
        self._find_lengths()
        for depth in range(k):
            self.first.append(self._first(depth))
            self.follow.append(self._follow(depth))

    def predict(self, head: int, production: Production) -> list[int]:
        """For each depth, the tokens that can stand there when `production` is the right one."""
        sets = [0] * self.k
        for symbol, skipped in self._positions(production):
            for depth in range(skipped, self.k):
                sets[depth] |= (
                    self.follow[depth - skipped][head] if symbol is None else self.first[depth - skipped][symbol]
                )
        return sets

    def _positions(self, symbols: Production) -> Iterator[tuple[int | None, int]]:
        """Each symbol with each number of tokens that can stand before it. None is what follows the last."""
        before = [0]
        for symbol in symbols:
            for skipped in before:
                yield symbol, skipped
            after = 0
            for skipped in before:
                after |= self.lengths[symbol] << skipped
            before = [length for length in range(self.k) if after >> length & 1]
            if not before:
                return
        for skipped in before:
            yield None, skipped

    def _find_lengths(self) -> None:
        pending = {head: None for head, own in enumerate(self.cfg.productions) if own}
        while pending:
            head, _ = pending.popitem()
            ends = {n for own in self.cfg.productions[head] for symbol, n in self._positions(own) if symbol is None}
            lengths = sum(1 << length for length in ends)
            if lengths != self.lengths[head]:
                self.lengths[head] = lengths
                pending.update(dict.fromkeys(self.cfg.users[head]))

    def _first(self, depth: int) -> list[int]:
        base = [0] * len(self.cfg.bits) if depth else self.cfg.bits.copy()
        sources: list[list[int]] = [[] for _ in base]
        for head, productions in enumerate(self.cfg.productions):
            for symbol, skipped in (position for own in productions for position in self._positions(own)):
                if symbol is not None and not skipped:
                    sources[head].append(symbol)
                elif symbol is not None and skipped <= depth:
                    base[head] |= self.first[depth - skipped][symbol]
        return solve(base, sources).sets

    def _follow(self, depth: int) -> list[int]:
        base = [0] * len(self.cfg.bits)
        sources: list[list[int]] = [[] for _ in base]
        for start in self.cfg.start:
            base[start] = self.cfg.bits[END]
        for head, used, rest in self._uses():
            for symbol, skipped in self._positions(rest):
                if skipped > depth:
                    continue
                if symbol is not None:
                    base[used] |= self.first[depth - skipped][symbol]
                elif skipped:
                    base[used] |= self.follow[depth - skipped][head]
                else:
                    sources[used].append(head)
        return solve(base, sources).sets

    def _uses(self) -> Iterator[tuple[int, int, Production]]:
        """Each use of a nonterminal: the user, the nonterminal, and what stands after it."""
        productions = self.cfg.productions
        for head, own in enumerate(productions):
            for production in own:
                for dot, used in enumerate(production, 1):
                    if productions[used]:
                        yield head, used, production[dot:]
