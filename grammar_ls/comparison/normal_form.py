"""The form of a grammar that the proof of inclusion reads from left to right, without left recursion.

Each nullable nonterminal gets a twin for its other sentences, so that no recursion hides behind it. The left-corner
transform (Rosenkrantz and Lewis, 1970) then turns left recursion into right recursion.
"""

from collections.abc import Hashable, Iterator

from grammar_ls.analysis.cfg import Production
from grammar_ls.analysis.sentences.reduced import FIRST_LETTER, ReducedGrammar
from grammar_ls.analysis.sentences.shortest import Shortest
from grammar_ls.analysis.sets.digraph import components, is_cycle, solve
from grammar_ls.budget import Budget


class NormalForm:
    def __init__(self, grammar: ReducedGrammar, budget: Budget) -> None:
        self.root, self.budget = grammar.root, budget
        self.productions: list[tuple[Production, ...]] = [()] * len(grammar.productions)
        self.names: dict[int, str] = {}
        """The key of the rule that a nonterminal is, less its empty sentence."""
        self.labels: list[Hashable] = [grammar.label(symbol) for symbol in range(len(self.productions))]
        """Symbols of two grammars have the same label if they are made in the same way from the same names."""
        self.starred: set[int] = set()
        """Nonterminals `X` for which `X X` has the same sentences as `X`."""
        self._split_nullable(grammar)
        self._remove_left_recursion()
        self._inline_units()
        heads = [head for head, own in enumerate(self.productions) if own]
        self.shortest = Shortest(self, heads)
        self.least = self.shortest.lengths
        own = [1 << symbol if symbol >= FIRST_LETTER else 0 for symbol in range(len(self.productions))]
        budget.spend(len(own) * len(own) // 2000)
        self.corners = solve(own, [[s for body in all_ for s in self.leading(body)] for all_ in self.productions]).sets
        """Of each symbol, the set of the symbols that it can begin with, itself among them."""
        letters = own[: self.root] + [0] * (len(own) - self.root)
        trailing = [[s for body in all_ for s in self.leading(body[::-1])] for all_ in self.productions]
        self.first = [corners & (1 << self.root) - 1 for corners in self.corners]
        self.last = solve(letters, trailing).sets

    def leading(self, body: Production) -> Production:
        """The symbols that can stand first."""
        return body[: next((dot + 1 for dot, symbol in enumerate(body) if self.least[symbol]), len(body))]

    def joined(self, front: Production, rest: Production) -> Production:
        """Both in a row. Without `X X` becoming `X`, an operator rule would leave one `X` more at each operator."""
        return front + rest[1:] if front and rest and front[-1] == rest[0] in self.starred else front + rest

    def _new(self, *made_from: int) -> int:
        self.labels.append(tuple(self.labels[symbol] for symbol in made_from))
        self.productions.append(())
        return len(self.productions) - 1

    def _split_nullable(self, grammar: ReducedGrammar) -> None:
        least, cfg = grammar.shortest.lengths, grammar.cfg
        twins = {head: self._new(head) for head in grammar.nonterminals if not least[head] and grammar.longest[head]}

        def not_empty(body: Production) -> Iterator[Production]:
            body = tuple(symbol for symbol in body if grammar.longest[symbol])
            for dot, symbol in enumerate(body):
                self.budget.spend(1 + len(body) // 8)
                yield twins.get(symbol, symbol), *body[dot + 1 :]
                if least[symbol]:
                    break

        for head in grammar.nonterminals:
            bodies, twin = grammar.productions[head], twins.get(head, head)
            self.productions[twin] = tuple(dict.fromkeys(own for body in bodies for own in not_empty(body)))
            if not least[head]:
                self.productions[head] = ((twin,), ()) if twin != head else ((),)
            if twin != head and all(body[-1:] in ((), (head,)) for body in bodies) and () in bodies:
                self.starred.add(head)
            if (symbol := grammar.symbols.get(head)) is not None and symbol not in cfg.helpers:
                self.names[twin] = cfg.keys[symbol]

    def _remove_left_recursion(self) -> None:
        """`tails[B]` derives what can follow a `B` at the start of `head`, up to the end of `head`."""
        old = self.productions.copy()
        firsts = [[body[0] for body in own if body] for own in old]
        for cycle in components(firsts, range(len(old))):
            for head in cycle if is_cycle(cycle, firsts) else ():
                tails = {member: self._new(head, member) for member in cycle}
                bodies: dict[int, list[Production]] = {symbol: [] for symbol in (head, *tails.values())}
                bodies[tails[head]].append(())
                for member in cycle:
                    self.budget.spend(2 * len(old[member]))
                    for body in old[member]:
                        if body[0] in tails:
                            bodies[tails[body[0]]].append((*body[1:], tails[member]))
                        else:
                            bodies[head].append((*body, tails[member]))
                for symbol, own in bodies.items():
                    self.productions[symbol] = tuple(own)
                self.starred.add(tails[head])

    def _inline_units(self) -> None:
        """Replace each nonterminal that only derives one other symbol, so that forms that are alike look alike."""

        def target(symbol: int) -> int:
            while len(own := self.productions[symbol]) == 1 == len(own[0]):
                if symbol in self.names and own[0][0] >= self.root:
                    break
                self.budget.spend(1)
                symbol = own[0][0]
            return symbol

        self.productions = [tuple(tuple(map(target, body)) for body in own) for own in self.productions]
