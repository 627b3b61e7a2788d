"""Make what follows a loop one of its ways: `p { s } f` becomes `p T` and `T -> s T | f`.

A loop never gives back a round, so where `f` is also a round, as in `call = prefix args`, no decision parses `f`. In
`T` the two compete, and `%backtrack T` takes the way that reads most.
"""

from grammar_ls.analysis.ll.conflicts import Conflict
from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.terms import Atom, Choice, Sequence, Subrule, Term, grouped, symbols, unwrapped, with_subrules
from grammar_ls.rewrites.transforms.first_follow import clashing_sites
from grammar_ls.rewrites.transforms.left_factor import left_factor
from grammar_ls.rewrites.transforms.loops import as_loop

_DEEPEST = 3
"""Rules within rules that are expanded to reach the loop."""
_SHORT = 3
"""Symbols of a round that are copied. A longer round gets a rule of its own."""


def merge_loop_exit(draft: Draft, conflict: Conflict) -> None:
    sites, ending = clashing_sites(draft, conflict)
    cfg = draft.analysis.cfg
    merging = _Merging(draft, conflict.tokens, {cfg.keys[symbol] for symbol in ending})
    for key in sites:
        left_factor(draft, key, lambda family: merging.ends_in_loop(family[0][0]))
    draft.analyse()
    new = {key: merging.merged(key, draft.body(key)) for key in sites}
    for key, choice in new.items():
        if choice != draft.body(key):
            draft.put(key, choice)
            draft.record(f"made what follows a loop in {draft.name(key)} one of its ways")
    merging.name_rounds()


class _Merging:
    def __init__(self, draft: Draft, tokens: int, ending: set[str]) -> None:
        self.draft, self.tokens, self.ending = draft, tokens, ending
        self._tails: dict[tuple[Choice, Sequence], Atom] = {}
        self._named: dict[tuple[str, Choice], Atom] = {}

    def _rounds(self, term: Term) -> Choice:
        """Those of a loop that may run no times, and can go on with a clashing token."""
        loop = as_loop(self.draft, term)
        clashes = loop and loop.optional and any(self.draft.first(own) & self.tokens for own in loop.rounds)
        return loop.rounds if loop and clashes else ()

    def ends_in_loop(self, term: Term) -> bool:
        return isinstance(term, Atom) and term.key in self.ending and not self.draft.is_left_recursive(term.key)

    def merged(self, key: str, choice: Choice) -> Choice:
        result: list[Sequence] = []
        for sequence in choice:
            for at, term in enumerate(sequence):
                rest = sequence[at + 1 :]
                if (self._rounds(term) or self.ends_in_loop(term)) and self.draft.first(rest) & self.tokens:
                    ways = self._continued(key, (term,), rest, _DEEPEST)
                    if not any(own[-1] in self._tails.values() for own in ways):
                        continue
                    joins = at and self.draft.style.groups
                    result += [sequence[:at] + own for own in ([grouped(ways)] if joins else ways)]
                    break
            else:
                result.append(with_subrules(sequence, lambda subrule: self.merged(key, subrule.choice)))
        return tuple(result)

    def _continued(self, key: str, sequence: Sequence, rest: Sequence, depth: int) -> Choice:
        """The ways of `sequence rest`."""
        draft = self.draft
        draft.budget.spend(1 + len(sequence))
        if sequence and (rounds := self._rounds(sequence[-1])):
            return ((*sequence[:-1], self._tail(key, sequence[-1], rounds, rest)),)
        if not (sequence and depth and self.ends_in_loop(sequence[-1])):
            return (sequence + rest,)
        ways = draft.expansion(sequence[-1])
        return tuple(own for way in ways for own in self._continued(key, sequence[:-1] + way, rest, depth - 1))

    def _tail(self, key: str, loop: Term, rounds: Choice, rest: Sequence) -> Atom:
        draft = self.draft
        if (rounds, rest) not in self._tails:
            tail = self._tails[rounds, rest] = draft.new_rule(key, "tail", draft.nullable(rest))
            ways = rounds
            if symbols(rounds) > _SHORT and (home := self._home(loop)):
                if (home, rounds) not in self._named:
                    self._named[home, rounds] = draft.new_rule(home, "suffix", any(map(draft.nullable, rounds)))
                ways = ((self._named[home, rounds],),)
            draft.put(tail.key, (*draft.joined(ways, (tail,)), *unwrapped(rest)))
        return self._tails[rounds, rest]

    def _home(self, loop: Term) -> str | None:
        """The rule that is this loop, or holds it as a term of an alternative."""
        if isinstance(loop, Atom):
            return loop.key
        rules = (key for key in sorted(self.ending) if self.draft.is_rule(Atom(key)))
        return next((key for key in rules if any(loop in own for own in self.draft.peek(key))), None)

    def name_rounds(self) -> None:
        """Fill in the rules for long rounds, and let the loops that they come from call them."""
        draft = self.draft
        for (home, rounds), rule in self._named.items():
            draft.put(rule.key, rounds)
            if as_loop(draft, Atom(home)):
                draft.put(home, ((rule, Atom(home)), ()))
            else:
                old, new = Subrule(rounds, "*"), Subrule(((rule,),), "*")
                draft.put(home, tuple(tuple(new if term == old else term for term in own) for own in draft.body(home)))
