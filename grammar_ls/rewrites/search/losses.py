"""Choose between `%greedy` and `%backtrack`, by running the parser that each would give on sentences of the grammar."""

from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from grammar_ls.analysis.analysis import Analysis, analyze
from grammar_ls.analysis.cfg import END
from grammar_ls.analysis.decisions.decisions import decisions_of
from grammar_ls.analysis.decisions.patterns import DANGLING_ELSE, conflict_pattern
from grammar_ls.analysis.decisions.plan import Plan
from grammar_ls.analysis.ll.conflicts import DUPLICATE, FIRST_FOLLOW
from grammar_ls.analysis.sentences.derivations import Deriver
from grammar_ls.analysis.sentences.reduced import reduced
from grammar_ls.budget import Budget, OutOfSteps
from grammar_ls.grammar.declarations import Backtrack, Greedy
from grammar_ls.grammar.model import Block, Symbol
from grammar_ls.parsers.deciding import DecidingParser
from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.protections import ignore_comments
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.text.series import Series

Sentence = tuple[str, ...]
"""The keys of its terminals, which no rewrite changes."""

_SENTENCES = 400
"""The size of a sample."""
_MOST_TOKENS = 12
"""With more tokens than this for `%greedy` to name, one `%backtrack` is the smaller change."""
_PROBES = 25
"""Of the sentences that are lost, the shortest so many are tried first on each other choice."""


def sample(analysis: Analysis, budget: Budget) -> list[Sentence]:
    """Random sentences that go through the conflicts, shortest first."""
    cfg, found = analysis.cfg, set[Sentence]()
    grammar, terminals = reduced(analysis.sets, cfg.start)
    if grammar.empty:
        return []
    deriver = Deriver(grammar, budget)
    clashing = analysis.conflicts.keys() | analysis.sets.cycles.keys()
    heads = [head for head in grammar.nonterminals if grammar.symbols.get(head) in clashing] or [grammar.root]
    with suppress(OutOfSteps, Refused):
        for number in range(min(_SENTENCES, 100 + 30 * len(heads))):
            head, random = heads[number % len(heads)], deriver.random
            form = deriver.form_with((head, random.randrange(len(grammar.productions[head]))), random.randrange(12))
            letters = deriver.finish(form, random.choice([0, 2, 5, 10, 20]), deriver.at_random).letters
            found.add(tuple(cfg.keys[terminals[letter]] for letter in letters))
    return sorted(found, key=lambda sentence: (len(sentence), sentence))


class Choices(NamedTuple):
    greedy: list[str]
    backtrack: list[str]
    lost: list[Sentence]
    """Those of the sample that the parser rejects all the same."""


class OpenConflicts:
    """The conflicts of a draft that need a decision."""

    def __init__(self, draft: Draft, roots: Collection[str] | None, budget: Budget) -> None:
        """With `roots`, only those of these rules and of the rules that were changed."""
        self.analysis, self.budget = draft.analysis, budget
        cfg, decisions = draft.analysis.cfg, decisions_of(draft.analysis)
        self.tokens: dict[str, int] = {}
        """For each rule, the tokens that `%greedy` would have to name."""
        self.backtrack: set[str] = set()
        """The rules that `%greedy` cannot settle."""
        self._dangling = 0
        conflicts = [own for found in decisions.open_conflicts.values() for own in found if own.kind != DUPLICATE]
        clashes = [(own.kind, cfg.owner(own.symbol), own.tokens, own) for own in conflicts]
        for kind, rule, tokens, conflict in [
            *clashes,
            *((c.kind, c.rule, c.tokens, None) for c in decisions.open_hidden),
        ]:
            key = cfg.keys[rule]
            wanted = roots is None or key in roots or key in draft.changed
            if not wanted or any(kind in text for text in ignore_comments(draft.grammar, key)):
                continue
            self.tokens[key] = self.tokens.get(key, 0) | tokens * (kind == FIRST_FOLLOW)
            many = self.tokens[key].bit_count() > _MOST_TOKENS
            if (
                many
                or kind != FIRST_FOLLOW
                or any(own == END or cfg.keys[own][0] == "[" for own in cfg.members(tokens))
            ):
                self.backtrack.add(key)
            elif conflict and (pattern := conflict_pattern(decisions, conflict)) and pattern.kind == DANGLING_ELSE:
                self._dangling |= tokens

    @cached_property
    def runnable(self) -> bool:
        return Plan(self.analysis).runnable

    def choose(self, sentences: list[Sentence]) -> Choices:
        """`%greedy` wherever `%backtrack` would save no sentence of the sample."""
        backtrack = set(self.backtrack)
        lost: list[Sentence] = []
        try:
            if not self.runnable:
                raise OutOfSteps
            lost = self.lost(sentences, backtrack)
            saved = sorted(set(lost).difference(self.lost(lost, self.tokens)), key=lambda own: (len(own), own))
            while saved:
                backtrack |= self._needed(saved[:_PROBES], backtrack, sorted(self.tokens.keys() - backtrack))
                saved = self.lost(saved[_PROBES:], backtrack)
            lost = self.lost(sentences, backtrack) if backtrack != self.backtrack else lost
        except (OutOfSteps, Refused):
            # With nothing known, backtracking is the safer choice.
            backtrack |= {key for key, tokens in self.tokens.items() if tokens & ~self._dangling}
        return Choices(self._greedy(backtrack), sorted(backtrack), lost)

    def _needed(self, sentences: list[Sentence], given: set[str], rules: list[str]) -> set[str]:
        """A least subset of `rules` that has to backtrack, beside those `given`, for all of the sentences."""
        if not rules or not self.lost(sentences, given, most=1):
            return set()
        if len(rules) == 1:
            return set(rules)
        first, second = rules[: len(rules) // 2], rules[len(rules) // 2 :]
        needed = self._needed(sentences, given.union(second), first)
        return needed | self._needed(sentences, given | needed, second)

    def _greedy(self, backtrack: Collection[str]) -> list[str]:
        cfg, tokens = self.analysis.cfg, self._dangling
        for key, own in self.tokens.items():
            tokens |= own * (key not in backtrack)
        return [cfg.keys[terminal] for terminal in cfg.terminals if cfg.bits[terminal] & tokens]

    def lost(
        self, sentences: Iterable[Sentence], backtrack: Collection[str], most: int | None = None
    ) -> list[Sentence]:
        """The sentences that are rejected if these rules backtrack, and all others are greedy."""
        if not (sentences := list(sentences)):
            return []
        stated = [Greedy(0, 0, symbol=Symbol(key, key, 0, 0)) for key in self._greedy(backtrack)]
        block = Block(text="", declarations=(*stated, *(Backtrack(0, 0, symbol=Symbol(k, k, 0, 0)) for k in backtrack)))
        grammar = self.analysis.grammar
        analysis = analyze(replace(grammar, blocks=Series([*grammar.blocks, block])), self.analysis)
        self.budget.spend(4 * len(analysis.cfg.keys))
        parser, numbers = DecidingParser(Plan(analysis, nonassoc=False)), analysis.cfg.numbers
        lost: list[Sentence] = []
        for sentence in sentences:
            terminals = [numbers[key] for key in sentence]
            if not any(parser.accepts(start, terminals, self.budget) for start in analysis.cfg.start):
                lost.append(sentence)
                if len(lost) == most:
                    break
        return lost
