"""Examples, ambiguity and strong LL(k), by enumeration over plain productions. Slow, and obviously right."""

from collections import Counter
from itertools import combinations, product

from grammar_ls.analysis.cfg import END
from tests.support.reference import least


class Enumeration:
    """Works on the productions that are part of some sentence."""

    def __init__(self, cfg):
        self.cfg = cfg
        every = [(head, index, body) for head in cfg.nonterminals for index, body in enumerate(cfg.productions[head])]
        heads = set(cfg.nonterminals)
        productive = least(lambda known: {head for head, _, body in every if set(body) & heads <= known})
        every = [entry for entry in every if set(entry[2]) & heads <= productive]
        self.start = productive.intersection(cfg.start)
        reached = least(lambda known: self.start | {s for head, _, body in every if head in known for s in body})
        self.productions = {(head, index): body for head, index, body in every if head in reached}
        self.heads = heads
        self._sets = {}

    def sets(self, k):
        """FIRST_k and FOLLOW_k of each nonterminal."""
        if k not in self._sets:
            first, follow = ({head: set() for head in self.heads} for _ in range(2))
            self._sets[k] = first, follow
            for rule in self.start:
                follow[rule].add((END,) * k)
            size = None
            while size != (size := sum(map(len, [*first.values(), *follow.values()]))):
                for (head, _), body in self.productions.items():
                    first[head] |= self.first(k, body, {()})
                    for dot, symbol in enumerate(body):
                        if symbol in self.heads:
                            follow[symbol] |= self.first(k, body[dot + 1 :], follow[head])
        return self._sets[k]

    def first(self, k, symbols, after):
        for symbol in reversed(symbols):
            after = {(own + rest)[:k] for own in self.sets(k)[0].get(symbol, {(symbol,)}) for rest in after}
        return after

    def predict(self, k, head, side, after=None):
        bodies = [self.productions[head, index] for index in side if (head, index) in self.productions]
        return set().union(*(self.first(k, body, after or self.sets(k)[1][head]) for body in bodies))

    def least_k(self, head, sides, most):
        for k in range(1, most + 1):
            if not any(a & b for a, b in combinations([self.predict(k, head, side) for side in sides], 2)):
                return k
        return None

    def counts(self, length):
        """For each nonterminal, the trees of each of its sentences up to a length: 1, or 2 for more."""
        found = {head: {} for head in self.heads}
        while True:
            fresh = {head: Counter() for head in self.heads}
            for (head, _), body in self.productions.items():
                fresh[head].update(self.trees(found, body, length))
            fresh = {head: {text: min(count, 2) for text, count in own.items()} for head, own in fresh.items()}
            if fresh == found:
                return found
            found = fresh

    @staticmethod
    def trees(counts, symbols, length):
        found = {(): 1}
        for symbol in symbols:
            pairs, found = product(found.items(), counts.get(symbol, {(symbol,): 1}).items()), Counter()
            for (left, many), (right, more) in pairs:
                if len(left + right) <= length:
                    found[left + right] += many * more
        return found

    def situations(self, length):
        """Each (input read, nonterminal to expand, FIRST of the stack below it) of a top-down parser."""
        counts = self.counts(length)
        agenda = [((), rule, frozenset({(END,)})) for rule in self.start]
        found = set(agenda)
        for read, top, below in agenda:
            for body in [body for (head, _), body in self.productions.items() if head == top]:
                for dot in [dot for dot, symbol in enumerate(body) if symbol in self.heads]:
                    after = frozenset(self.first(1, body[dot + 1 :], below))
                    new = {
                        (read + text, body[dot], after) for text in self.trees(counts, body[:dot], length - len(read))
                    }
                    agenda += new - found
                    found |= new
        return found

    def examples(self, situations, head, sides):
        """Each (input read, lookahead) where the lookahead is possible for two sides."""
        return {
            (read, token)
            for read, top, below in situations
            if top == head
            for one, other in combinations([self.predict(1, head, side, below) for side in sides], 2)
            for (token,) in one & other
        }

    def sentence(self, derivation):
        assert derivation[0][0] in self.start
        return leftmost(self.cfg, derivation[0][0], derivation)


def leftmost(cfg, start, derivation):
    """The terminals that are left when each step rewrites the leftmost nonterminal."""
    form = [start]
    for head, index in derivation:
        at = next(at for at, symbol in enumerate(form) if not cfg.is_terminal(symbol))
        assert form[at] == head
        form[at : at + 1] = cfg.productions[head][index]
    assert all(map(cfg.is_terminal, form))
    return form


def derived(cfg, start, derivation):
    """The words of a leftmost derivation."""
    return tuple(cfg.keys[symbol] for symbol in leftmost(cfg, start, derivation) if symbol != END)
