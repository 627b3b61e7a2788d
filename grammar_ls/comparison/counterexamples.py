"""The search for a sentence that one grammar has and the other lacks."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import count
from typing import NamedTuple

from grammar_ls import limits
from grammar_ls.analysis.cfg import END, UNKNOWN, Choice
from grammar_ls.analysis.sentences.derivations import Deriver
from grammar_ls.analysis.sentences.enumeration import Enumeration
from grammar_ls.analysis.sentences.reduced import ReducedGrammar
from grammar_ls.analysis.sets.sets import Sets
from grammar_ls.budget import Budget, OutOfSteps
from grammar_ls.comparison.alphabet import Alphabet
from grammar_ls.parsers.earley import is_sentence

Letters = tuple[int, ...]

_LONGEST_ENUMERATED = 40
_SPARE = (0, 1, 2, 3, 4, 6, 8, 12, 16, 24)
"""Tokens by which the random sentences of each round may be longer than they must."""


class Counterexample(NamedTuple):
    side: int
    """The grammar that has it: 0 or 1."""
    letters: Letters


class CounterexampleSearch:
    def __init__(self, sets: Sequence[Sets], starts: Sequence[int], alphabet: Alphabet) -> None:
        self.sets, self.starts, self.alphabet = sets, starts, alphabet
        self.grammars = [
            ReducedGrammar(sets[side], [starts[side]], alphabet.letters[side], len(alphabet.keys), alphabet.ends[side])
            for side in (0, 1)
        ]
        self.same_up_to = -1
        """The grammars have the same sentences of up to so many tokens."""
        self.tried: set[Letters] = set()
        """The longer sentences that both were found to have."""

    @property
    def exhausted(self) -> bool:
        """Both languages are finite, and every sentence has been compared."""
        return all(own.empty or own.longest[own.root] <= self.same_up_to for own in self.grammars)

    def by_enumeration(self, budget: Budget) -> Counterexample | None:
        """A shortest one, as far as all sentences can be listed."""
        listings = [Enumeration(grammar, budget) for grammar in self.grammars]
        with suppress(OutOfSteps):
            while self.same_up_to < _LONGEST_ENUMERATED and not self.exhausted:
                first, second = (listing.of_length(self.same_up_to + 1) for listing in listings)
                if first != second:
                    word = min(set(first).symmetric_difference(second))
                    return Counterexample(int(word in second), tuple(map(ord, word)))
                self.same_up_to += 1
        return None

    def by_derivation(self, budget: Budget, rounds: int | None = None) -> Counterexample | None:
        """Derive sentences from each grammar, and parse them with the other."""
        with suppress(OutOfSteps):
            for found in self._candidates(budget, rounds):
                if len(found.letters) > self.same_up_to and found.letters not in self.tried:
                    if not self.accepts(1 - found.side, found.letters, budget):
                        return found
                    self.tried.add(found.letters)
        return None

    def _candidates(self, budget: Budget, rounds: int | None) -> Iterator[Counterexample]:
        """A fault deep in a language shows in few sentences. So most are aimed at productions that the other lacks."""
        derivers = [Deriver(grammar, budget) for grammar in self.grammars]
        changed, others = self._productions
        changed = changed or others
        for round_ in range(rounds) if rounds else count():
            spare = _SPARE[round_ % len(_SPARE)]
            budget.spend(100)
            # Each of the others has its turn too, as a rule may be the same in words and yet be used elsewhere.
            turn = others if round_ == len(_SPARE) else others[round_ % 20 :: 20] if round_ > len(_SPARE) else []
            for side, choice in (*changed, *turn):
                deriver = derivers[side]
                form = deriver.form_with(choice, deriver.random.randint(0, spare))
                if deriver.length(form.symbols) <= limits.SENTENCE_TOKENS:
                    yield Counterexample(side, deriver.finish(form, spare, deriver.at_random).letters)

    @cached_property
    def _productions(self) -> tuple[list[tuple[int, Choice]], list[tuple[int, Choice]]]:
        """Those that only one grammar has, by the names of their symbols, and all others. Each comes with its side."""
        shapes: list[dict[Choice, tuple[object, ...]]] = []
        for grammar in self.grammars:
            bodies = ((head, *own) for head in grammar.nonterminals for own in enumerate(grammar.productions[head]))
            shapes.append({(head, index): tuple(map(grammar.label, (head, *body))) for head, index, body in bodies})
        common = set(shapes[0].values()).intersection(shapes[1].values())
        every = [(side, choice) for side in (0, 1) for choice in shapes[side]]
        changed = [(side, choice) for side, choice in every if shapes[side][choice] not in common]
        return changed, [(side, choice) for side, choice in every if shapes[side][choice] in common]

    def accepts(self, side: int, letters: Letters, budget: Budget) -> bool:
        """Whether the general parser takes the sentence, on the grammar as it is written."""
        terminals = self.alphabet.terminals(side, letters)
        if UNKNOWN in terminals:
            return False
        end = self.alphabet.ends[side]
        inputs = [terminals] if end == END else [[*terminals, end], terminals]
        return any(is_sentence(self.sets[side], self.starts[side], own, budget) for own in inputs)

    def shortened(self, found: Counterexample, budget: Budget) -> Counterexample:
        """The same counterexample without the runs of tokens that it can do without."""
        side, letters = found
        with suppress(OutOfSteps):
            width = len(letters) - self.same_up_to - 1
            while width > 0:
                shorter = (letters[:at] + letters[at + width :] for at in range(len(letters) - width + 1))
                valid = (own for own in shorter if self.accepts(side, own, budget))
                better = next((own for own in valid if not self.accepts(1 - side, own, budget)), None)
                letters = letters if better is None else better
                width = width - 1 if better is None else len(letters) - self.same_up_to - 1
        return Counterexample(side, letters)
