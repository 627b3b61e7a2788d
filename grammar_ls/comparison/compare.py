"""Compare the languages of two grammars: cheap searches for a counterexample, then a proof, then longer searches."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from grammar_ls import limits
from grammar_ls.analysis.analysis import Analysis, analyze
from grammar_ls.analysis.sentences.reduced import ReducedGrammar
from grammar_ls.budget import Budget, OutOfSteps, Progress
from grammar_ls.comparison.alphabet import Alphabet
from grammar_ls.comparison.bisimulation import are_bisimilar
from grammar_ls.comparison.counterexamples import Counterexample, CounterexampleSearch
from grammar_ls.comparison.inclusion import Inclusion
from grammar_ls.comparison.normal_form import NormalForm
from grammar_ls.comparison.remarks import likely_causes, remarks


class CannotCompare(Exception):
    """A grammar has no language to compare. The message says why, and `side` which: 0 or 1."""

    def __init__(self, side: int, message: str) -> None:
        super().__init__(message)
        self.side = side


class Result(NamedTuple):
    proved: bool
    """The languages are equal."""
    same_up_to: int
    """They have the same sentences of up to so many tokens. It is -1 if even the empty one may differ."""
    tried: int
    """Longer sentences that both were found to have."""
    remarks: tuple[str, ...] = ()
    """What else differs, though it is no part of the language of the rules."""
    side: int | None = None
    """The grammar that has a sentence which the other lacks: 0 or 1."""
    sentence: tuple[str, ...] = ()
    """Its tokens, as that grammar writes them."""


def compare(first: Analysis, second: Analysis, progress: Progress | None = None) -> Result:
    """Raises CannotCompare."""
    for side, analysis in enumerate((first, second)):
        if analysis.grammar.broken:
            raise CannotCompare(side, "a part of it cannot be read, so its language is not known")
        if not analysis.grammar.rules:
            raise CannotCompare(side, "it has no rules")
    written = first, second
    first, second = _with_rules_of(first, second), _with_rules_of(second, first)
    alphabet, pairs = Alphabet(first.cfg, second.cfg), _start_pairs(first, second)
    said = tuple(remarks(first, second, alphabet, pairs))
    if (first, second) != written:
        said += ("only one of them marks some rules with `%lexical`, so those are compared letter by letter",)
    results = []
    for starts in pairs:
        search = CounterexampleSearch((first.sets, second.sets), starts, alphabet)
        size = sum(len(own) for grammar in search.grammars for own in grammar.productions)
        steps = limits.COMPARE_STEPS // min(len(pairs), 10) + limits.COMPARE_STEPS_PER_PRODUCTION * size
        found, proved = _decide(search, steps, progress)
        results.append(Result(proved, search.same_up_to, len(search.tried), said))
        if found:
            sentence = tuple(alphabet.spell(found.side, letter) for letter in found.letters)
            start = alphabet.cfgs[found.side].spell(starts[found.side])
            said += (f"the sentence begins at the start rule `{start}`",) * (len(alphabet.cfgs[found.side].start) > 1)
            said += tuple(likely_causes(alphabet, starts, found))
            return results[-1]._replace(side=found.side, sentence=sentence, remarks=said)
    proofs, lengths, tried, *_ = zip(*results, strict=True)
    return Result(all(proofs), min(lengths), sum(tried), said)


def _with_rules_of(analysis: Analysis, other: Analysis) -> Analysis:
    """The analysis in which no rule is a token that `other` has as a rule."""
    rules = frozenset(analysis.grammar.lexical).intersection(other.grammar.rules)
    return analyze(replace(analysis.grammar, not_lexical=rules)) if rules else analysis


def _start_pairs(first: Analysis, second: Analysis) -> list[tuple[int, int]]:
    """The start rules of the same name, or else the first of each."""
    others = {second.cfg.keys[start]: start for start in second.cfg.start}
    named = [(start, others[key]) for start in first.cfg.start if (key := first.cfg.keys[start]) in others]
    firsts = first.cfg.start[0], second.cfg.start[0]
    paired = any(one == firsts[0] or other == firsts[1] for one, other in named)
    return named if paired else [firsts, *named]


def _decide(search: CounterexampleSearch, steps: int, progress: Progress | None) -> tuple[Counterexample | None, bool]:
    """A counterexample that the general parser has checked against both grammars, or whether they are proved equal."""

    def budget(share: int, doing: str) -> Budget:
        return Budget(steps // share, progress=progress, doing=doing)

    def attempts() -> Iterator[Counterexample | bool | None]:
        yield search.by_enumeration(budget(10, "listing short sentences"))
        yield search.exhausted
        yield search.by_derivation(budget(4, "trying the alternatives that differ"), rounds=3)
        yield _proved_equal(search.grammars, budget(1, "looking for a proof"))
        yield search.by_enumeration(budget(2, "listing longer sentences"))
        yield search.by_derivation(budget(1, "trying random sentences"))

    found = next(filter(None, attempts()), False)
    if isinstance(found, bool):
        return None, found
    found = search.shortened(found, budget(4, "shortening the sentence"))
    try:
        checked = [
            search.accepts(side, found.letters, budget(1, "checking it")) for side in (found.side, 1 - found.side)
        ]
    except OutOfSteps:
        return None, False
    return (found if checked == [True, False] else None), False


def _proved_equal(grammars: list[ReducedGrammar], budget: Budget) -> bool:
    if any(grammar.empty for grammar in grammars):
        return False
    with suppress(OutOfSteps):
        if are_bisimilar(grammars[0], grammars[1], budget.part(budget.left // 10)):
            return True
    try:
        first, second = (NormalForm(grammar, budget) for grammar in grammars)
        return Inclusion(first, second, budget).holds() and Inclusion(second, first, budget).holds()
    except OutOfSteps:
        return False
