"""A proof of equality for two grammars that differ only in names, in order, and in which parts have rules.

Nonterminals are split into classes until those of one class have the same productions, up to classes. A tree of one
is then a tree of each other, with other labels. Unlike the proof of inclusion, this does not mind left recursion.
"""

from collections.abc import Hashable, Sequence
from itertools import chain, product

from grammar_ls.analysis.cfg import Production
from grammar_ls.analysis.sentences.reduced import ReducedGrammar
from grammar_ls.analysis.sets.digraph import components, is_cycle
from grammar_ls.budget import Budget

_Rules = dict[int, Sequence[Production]]


def are_bisimilar(first: ReducedGrammar, second: ReducedGrammar, budget: Budget) -> bool:
    """Whether they are as they stand, or once the rules that only one of them has are inlined."""
    plain: list[_Rules] = [{head: own.productions[head] for head in own.nonterminals} for own in (first, second)]
    return _roots_agree(plain, first.root, budget) or _roots_agree(
        [_inlined(first, second, budget), _inlined(second, first, budget)], first.root, budget
    )


def _roots_agree(grammars: list[_Rules], root: int, budget: Budget) -> bool:
    """A letter is its own class, and the classes of nonterminals are numbered from `root`."""
    classes, count = [dict.fromkeys(rules, root) for rules in grammars], 1
    while classes[0][root] == classes[1][root]:
        numbers: dict[Hashable, int] = {}
        for rules, own in zip(grammars, classes, strict=True):
            before = own.copy()
            for head, bodies in rules.items():
                budget.spend(len(bodies))
                shapes = frozenset(tuple(map(before.get, body, body)) for body in bodies)
                own[head] = numbers.setdefault((before[head], shapes), root + len(numbers))
        if len(numbers) == count:
            return True
        count = len(numbers)
    return False


def _inlined(grammar: ReducedGrammar, other: ReducedGrammar, budget: Budget) -> _Rules:
    """The rules without those that `other` lacks, unless they recur among themselves, as a loop does."""
    rules: _Rules = {head: grammar.productions[head] for head in grammar.nonterminals}
    shared = {other.label(head) for head, symbol in other.symbols.items() if symbol not in other.cfg.helpers}
    extra = {head for head in rules if head != grammar.root and grammar.label(head) not in shared}
    uses = [[symbol for body in own for symbol in body if symbol in extra] for own in grammar.productions]
    gone: _Rules = {}
    for component in components(uses, grammar.nonterminals):
        for head in component:
            bodies: list[Production] = []
            for body in rules[head]:
                for parts in product(*(gone.get(symbol, [(symbol,)]) for symbol in body)):
                    bodies.append(tuple(chain.from_iterable(parts)))
                    budget.spend(1 + len(bodies[-1]) // 8)
            rules[head] = bodies
        if component[0] in extra and not is_cycle(component, uses):
            gone[component[0]] = rules.pop(component[0])
    return rules
