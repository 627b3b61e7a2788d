"""The sentences of a grammar as lists of its terminals: the shortest, random ones, or a set that covers it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count, islice
from typing import NamedTuple

from grammar_ls import limits
from grammar_ls.analysis.cfg import Choice, Kind
from grammar_ls.analysis.sentences.derivations import Deriver, Form
from grammar_ls.analysis.sentences.enumeration import Enumeration
from grammar_ls.analysis.sentences.reduced import ReducedGrammar, reduced
from grammar_ls.analysis.sets.sets import Sets
from grammar_ls.budget import Budget

Sentence = tuple[int, ...]

_SPARE = 24
"""Tokens by which a sentence may be longer than it must, where no length is given."""
_REPEATS = 200
"""Random sentences in a row that were all seen before, after which the language is taken to have no more."""


class Cover(NamedTuple):
    sentences: list[Sentence]
    missed: list[Choice]
    """The productions that only sentences past the length use."""


def shortest_first(sets: Sets, start: int, most: int, max_length: int | None, budget: Budget) -> Iterator[Sentence]:
    """Up to `most` sentences. Those of one length are in alphabetical order."""
    grammar, terminals = reduced(sets, [start])
    if grammar.empty:
        return
    enumeration = Enumeration(grammar, budget, most)
    last = int(min(grammar.longest[grammar.root], most_tokens(max_length)))
    lengths = range(grammar.shortest.lengths[grammar.root], last + 1)
    for word in islice((word for length in lengths for word in enumeration.of_length(length)), most):
        yield tuple(terminals[ord(letter)] for letter in word)


def at_random(sets: Sets, start: int, seed: int, max_length: int | None, budget: Budget) -> Iterator[Sentence]:
    """Different sentences, the same ones for the same seed, for as long as new ones turn up."""
    grammar, terminals = reduced(sets, [start])
    least = grammar.shortest.lengths[grammar.root]
    spare = most_tokens(least + 2 * _SPARE if max_length is None else max_length) - least
    if grammar.empty or spare < 0:
        return
    deriver, seen, last_new = Deriver(grammar, budget, seed), set(), 0
    for turn in count():
        if turn > last_new + _REPEATS:
            return
        letters, _ = deriver.finish(Form([grammar.root], []), deriver.random.randint(0, spare), deriver.at_random)
        if letters not in seen:
            seen.add(letters)
            last_new = turn
            yield tuple(map(terminals.__getitem__, letters))


def cover(sets: Sets, starts: Sequence[int], max_length: int | None, budget: Budget) -> Cover:
    """A few sentences, shortest first, that together use every production that any sentence uses."""
    grammar, terminals = reduced(sets, starts)
    deriver, targets = Deriver(grammar, budget), _targets(grammar)
    left = set(targets.values())
    found: list[tuple[Sentence, set[Choice]]] = []

    def untried(head: int, fitting: list[int]) -> int | None:
        index = next((index for index in fitting if targets.get((head, index)) in left), None)
        if index is not None:
            left.discard(targets[head, index])
        return index

    for choice, origin in targets.items():
        if origin not in left:
            continue
        form = deriver.form_with(choice)
        if (spare := most_tokens(max_length) - deriver.length(form.symbols)) >= 0:
            left.difference_update(map(targets.get, form.choices))
            letters, choices = deriver.finish(form, min(spare, _SPARE // 2), untried)
            used = {targets[choice] for choice in choices if choice in targets}
            left -= used
            found.append((tuple(map(terminals.__getitem__, letters)), used))
    kept = dict.fromkeys(_needed(found))
    return Cover(sorted(kept, key=len), sorted(left))


def coverable(sets: Sets, starts: Sequence[int]) -> set[Choice]:
    """The productions that `cover` aims at."""
    return set(_targets(reduced(sets, starts)[0]).values())


def _targets(grammar: ReducedGrammar) -> dict[Choice, Choice]:
    """Each production with its origin in the `Cfg`. Any one member of a set of tokens stands for the others."""
    return {
        (head, index): origin
        for head in grammar.nonterminals
        for index, origin in enumerate(grammar.origins[head])
        if origin and grammar.cfg.kind(origin[0]) is not Kind.TOKENS
    }


def _needed(found: list[tuple[Sentence, set[Choice]]]) -> list[Sentence]:
    """Without each sentence whose productions the others use too."""
    uses = Counter(choice for _, used in found for choice in used)
    kept = []
    for sentence, used in found:
        if all(uses[choice] > 1 for choice in used):
            uses.subtract(used)
        else:
            kept.append(sentence)
    return kept


def most_tokens(max_length: int | None) -> int:
    return limits.SENTENCE_TOKENS if max_length is None else min(max_length, limits.SENTENCE_TOKENS)
