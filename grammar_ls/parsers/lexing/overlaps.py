"""Questions about all the texts that token rules match, which decide how a generated scanner can run them."""

from collections.abc import Container, Iterator, Sequence
from itertools import combinations

from grammar_ls.grammar.characters import Chars, disjoint_parts
from grammar_ls.parsers.lexing.dfa import Dfa, State
from grammar_ls.parsers.lexing.regex import characters_of

_MOST_TESTS = 6


class TooManyStates(Exception):
    """The automaton is too large to look at whole. That of a rule that nests has no end."""


class Explorer:
    """Visits every state of an automaton, by one character from each class that its atoms cannot tell apart."""

    def __init__(self, dfa: Dfa, most_states: int) -> None:
        self.dfa = dfa
        self.most_states = most_states
        self._classes: dict[frozenset[str | Chars], list[Chars]] = {}

    def moves(self, state: State) -> Iterator[tuple[Chars, State]]:
        atoms = frozenset(self.dfa.nfa.program[at].atom for at, _, _ in state.threads)
        if atoms not in self._classes:
            parts = disjoint_parts(map(characters_of, atoms))
            self._classes[atoms] = sorted(
                {part for own in parts.values() for part in own}, key=lambda part: part.ranges
            )
        return ((part, self.dfa.move(state, chr(part.ranges[0][0]))) for part in self._classes[atoms])

    def _outcomes(self, state: State) -> list[State]:
        """A lookahead or an anchor may go either way."""
        if len(tests := state.tests) > _MOST_TESTS:
            raise TooManyStates
        subsets = (holding for size in range(len(tests) + 1) for holding in combinations(tests, size))
        return [self.dfa.outcome(state, holding) for holding in subsets] if tests else [state]

    def visits(self, start: State, among: Container[int] | None = None) -> Iterator[tuple[State, frozenset[int]]]:
        """Each state that a text can reach, with the rules that match that text or a beginning of it.

        With `among`, it leaves out the texts that none of those rules has matched or can still match.
        """
        queue = [(state, frozenset(state.matched)) for state in self._outcomes(start)]
        seen = set(queue)
        for state, matched in queue:
            yield state, matched
            alive = (*matched, *(self.dfa.rule_of_stack[stack] for _, stack, _ in state.threads))
            if among is not None and not any(rule in among for rule in alive):
                continue
            for after in (*(after for _, after in self.moves(state)), self.dfa.move(state, "")):
                fresh = {(real, matched.union(real.matched)) for real in self._outcomes(after)} - seen
                seen |= fresh
                queue += fresh
            if len(seen) > self.most_states:
                raise TooManyStates

    def defeats(self, rules: Sequence[int], among: Container[int] | None = None) -> set[tuple[int, int]]:
        """The pairs of rules that match at one place in some text, the winner first."""
        visits = ((state.winner, matched) for state, matched in self.visits(self.dfa.start(rules), among))
        return {(winner, other) for winner, matched in visits if winner is not None for other in matched - {winner}}

    def matches_like_re(self, rule: int, twin: int) -> bool:
        """Whether `re`, given the expression of `twin`, always finds the match of `rule`."""
        states = (state for state, _ in self.visits(self.dfa.start([rule, twin], like_re=[twin])))
        return all(len(state.matched) != 1 for state in states)

    def may_backtrack(self, rule: int) -> bool:
        """Whether `re` may come to one place in the pattern and the text in several ways, which makes it slow."""
        try:
            return any(state.merged for state, _ in self.visits(self.dfa.start([rule], like_re=[rule])))
        except TooManyStates:
            return True
