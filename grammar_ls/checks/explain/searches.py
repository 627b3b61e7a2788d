"""The searches for one finding, and their results in words."""

from collections.abc import Iterable
from typing import Any

from grammar_ls import limits
from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.cfg import END, UNKNOWN, Choice
from grammar_ls.analysis.decisions.decisions import decisions_of
from grammar_ls.analysis.decisions.operators import OperatorRule
from grammar_ls.analysis.explain.ambiguity import find_ambiguity, symbol_weights
from grammar_ls.analysis.explain.contexts import Contexts
from grammar_ls.analysis.explain.proofs import Ambiguity, sentence_of
from grammar_ls.analysis.explain.searches import Search, Task
from grammar_ls.analysis.explain.tails import Tails
from grammar_ls.analysis.explain.witness import NoWitness, Witness, find_witness
from grammar_ls.analysis.ll.choices import Competing, competing_productions
from grammar_ls.analysis.ll.conflicts import DUPLICATE
from grammar_ls.analysis.ll.strong_ll import least_k
from grammar_ls.checks import phrases
from grammar_ls.checks.explain.bracketings import bracketings
from grammar_ls.checks.explain.chains import chain_places
from grammar_ls.checks.explain.reasons import conflict_reasons
from grammar_ls.checks.explain.trees import is_small, marked_text, outlines, sentence_text
from grammar_ls.checks.families.conflicts import with_pattern
from grammar_ls.checks.finding import HELP, Example, Explanation, Finding
from grammar_ls.checks.wording.advice import advice_after_search

_WORDS = 24
"""Tokens of an input that a message shows."""
_COLUMNS = 80
"""Of an editor's hover."""
_LR_SYMBOLS = 400
"""Symbols of a grammar up to which its LALR(1) table is tried as a proof that there is no ambiguity to look for."""


class Explainer:
    """What all the searches in one version of a grammar share."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis, self.cfg = analysis, analysis.cfg
        self.contexts = Contexts(analysis.sets)
        self.tails = Tails(self.contexts, list(analysis.conflicts))
        self.weights = symbol_weights(self.tails)
        self.complete = not (analysis.grammar.broken or self.cfg.users[UNKNOWN])
        """Otherwise what is found still holds, but nothing can be ruled out."""

    def is_lalr(self, steps: int) -> bool:
        productions = self.cfg.productions
        if not self.complete or len(productions) > _LR_SYMBOLS or steps <= sum(map(len, productions)):
            return False
        from grammar_ls.analysis.lr.automaton import lr0_automaton
        from grammar_ls.analysis.lr.budget import LrBudget, TooLarge
        from grammar_ls.analysis.lr.items import Items
        from grammar_ls.analysis.lr.table import table_from

        try:
            budget = LrBudget("LALR(1)", steps=steps)
            return not any(table_from(lr0_automaton(Items(self.analysis), budget), "lalr", budget).conflicts())
        except TooLarge:
            return False

    def keys(self, used: Iterable[Choice]) -> frozenset[tuple[str, ...]]:
        key, productions = self.cfg.keys.__getitem__, self.cfg.productions
        return frozenset((key(head), *map(key, productions[head][index])) for head, index in set(used))

    def spelled(self, tokens: list[int]) -> tuple[str, ...]:
        return tuple(map(self.cfg.spell, tokens))


class Searches:
    """The searches for one finding. What they find is put into words inside them, so that it is paid for too."""

    def __init__(self, explainer: Explainer, finding: Finding) -> None:
        assert finding.symbol is not None
        self.explainer, self.contexts, self.cfg = explainer, explainer.contexts, explainer.cfg
        self.finding, self.head, self.conflict = finding, finding.symbol, finding.conflict
        self.first_pattern = finding.pattern
        self.witness = Task(self._example()) if self.conflict else None
        self.lookahead: int | None = None
        self.reasons = Task(self._reasons())
        self.k: Task[int | None] | None = None
        self.full_k: Task[int | None] | None = None
        self.proof: Task[Explanation | None] | None = None
        self.reached = self.head in self.contexts.depths
        self.ambiguous_rules: set[int] = set()

    def name_pattern(self) -> None:
        self.finding = with_pattern(self.explainer.analysis, self.finding)

    def named(self, found: Explanation) -> Explanation:
        """With the first line and the advice of a pattern that was found only here."""
        if self.finding.pattern == self.first_pattern:
            return found
        advice = found.advice or self.finding.message.partition(HELP)[2]
        return found._replace(headline=self.finding.headline, advice=advice)

    @property
    def partly_settled(self) -> OperatorRule | None:
        rule = decisions_of(self.explainer.analysis).operator_rule(self.head) if self.finding.pattern else None
        return rule if rule and any(operator.level for operator in rule.operators) else None

    @property
    def undecided(self) -> bool:
        return bool(self.proof and not self.proof.answer and not (self.k and self.k.answer))

    def searches(self) -> list[Task[Any]]:
        if not self.reached:
            return []
        if self.conflict:
            choices = [competing_productions(self.conflict)]
            if self.explainer.complete:
                self.k = Task(least_k(self.contexts, choices[0], limits.LOOKAHEAD))
                self.full_k = Task(self._full_k(choices[0]), after=self.k)
        elif rule := self.partly_settled:
            # An ambiguity among the operators that have their levels is settled.
            choices = [
                Competing(
                    head, ((index,), tuple(own for own in range(len(self.cfg.productions[head])) if own != index))
                )
                for head, index in dict.fromkeys(choice for own in rule.missing for choice in own.form.choices[-1:])
                if head in self.contexts.depths
            ]
        else:
            cycle = self.explainer.analysis.sets.cycles[self.head]
            heads = [self.head, *(helper for helper in self.cfg.helpers_of(self.head) if helper in cycle)]
            choices = [
                Competing(head, tuple((index,) for index in range(len(self.cfg.productions[head]))))
                for head in heads
                if head in self.contexts.depths
            ]
        self.proof = Task(self._ambiguity(choices), self.k)
        return [task for task in (self.k, self.full_k, self.proof) if task]

    def _full_k(self, choice: Competing) -> Search[int | None]:
        """A parser that knows its context can gain only where an alternative can end within the lookahead."""
        own = self.contexts.productions[self.head]
        if all(
            self.contexts.shortest.length(own[index]) >= limits.LOOKAHEAD for side in choice.sides for index in side
        ):
            return None
        if (self.proof and self.proof.answer) or (self.k and self.k.answer and self.k.answer <= 2):
            return None
        from grammar_ls.analysis.ll.full_ll import least_full_k

        return (yield from least_full_k(self.contexts, choice, limits.LOOKAHEAD))

    def _example(self) -> Search[Explanation]:
        assert self.conflict
        found = yield from find_witness(self.contexts, self.conflict)
        if found is NoWitness.TOO_LONG:
            return Explanation(remark=f"the shortest example has more than {limits.EXAMPLE_TOKENS:,} tokens")
        if not isinstance(found, Witness):
            self.reached = False
            return Explanation(f"note: no input shows this, as {self._obstacle()}" if self.explainer.complete else "")
        example = Example(self.explainer.spelled(found.prefix), self.cfg.spell(found.lookahead))
        self.lookahead, ends = found.lookahead, found.lookahead == END
        *read, coming = phrases.as_input(self.cfg, [*found.prefix, found.lookahead])
        text = marked_text(read, () if ends else (coming,), _WORDS)
        line = f"example: `{text}` (the choice is at •{', where the input ends' * ends})"
        return Explanation(line, example=example, rests_on=self.explainer.keys(found.used))

    def _reasons(self) -> Search[Explanation]:
        assert self.conflict
        assert self.lookahead is not None
        found = list(conflict_reasons(self.explainer.analysis.sets, self.conflict, self.lookahead))
        used = [(step.head, step.number) for _, steps in found for step in steps if step.number is not None]
        yield 10 + sum(len(own) for head in dict(used) for own in self.cfg.productions[head])
        reasons, chains = tuple(reason for reason, _ in found), [steps for _, steps in found]
        related = chain_places(self.cfg, self.head, self.lookahead, chains)
        return Explanation(reasons=reasons, related=related, rests_on=self.explainer.keys(used))

    def _obstacle(self) -> str:
        analysis, rule = self.explainer.analysis, self.cfg.owner(self.head)
        if not analysis.reachable(rule):
            return f"no start rule leads to {phrases.name(self.cfg, rule)}"
        if rule not in self.contexts.depths:
            return f"{phrases.name(self.cfg, rule)} is part of no sentence"
        return "the clash needs an alternative that is part of no sentence"

    def _ambiguity(self, choices: list[Competing]) -> Search[Explanation | None]:
        proof: Ambiguity | None = yield from find_ambiguity(self.explainer.tails, self.explainer.weights, choices)
        if proof is None:
            return None
        sentence = self.explainer.spelled(proof.sentence)
        # The rules of a left-recursive cycle are ambiguous together, though the two derivations part in only one.
        cycle = () if self.conflict else self.explainer.analysis.sets.cycles[self.head]
        self.ambiguous_rules = {head for derivation in proof.core for head, _ in derivation if head in cycle}
        self.ambiguous_rules.add(proof.core[0][0][0])
        return Explanation(
            conclusion=self._two_trees(proof),
            ambiguous=sentence,
            trees=outlines(self.cfg, proof),
            whole=is_small(proof),
            rests_on=self.explainer.keys(proof.derivations[0] + proof.derivations[1]),
        )

    def _two_trees(self, proof: Ambiguity) -> str:
        """Only the part of the sentence that the trees differ on."""
        if not (readings := bracketings(self.cfg, proof)):
            words = phrases.as_input(self.cfg, sentence_of(self.cfg, proof.core[0]) or proof.sentence)
            return f"ambiguous: {f'`{sentence_text(words, _WORDS)}`' if words else 'the empty input'} has two trees"
        line = "ambiguous: `{}` or `{}`".format(*readings)
        return line if len(line) <= _COLUMNS else "ambiguous: `{}`\n       or: `{}`".format(*readings)

    def explanation(self, unambiguous: bool) -> Explanation:
        found = Explanation()
        if self.witness:
            found = self.witness.answer or Explanation(remark="no example was found within the search budget")
        if why := self.reasons.answer:
            found = found._replace(reasons=why.reasons, related=why.related, rests_on=found.rests_on | why.rests_on)
        if self.proof is None:
            return found
        if proof := self.proof.answer:
            shown = {field: getattr(proof, field) for field in ("conclusion", "ambiguous", "trees", "whole")}
            if found.example and not found.example.prefix:
                shown["example_line"] = ""  # The ambiguous sentence says more than its first token would.
            if self.finding.code == DUPLICATE:
                shown |= {"example_line": "", "conclusion": ""}
            return found._replace(advice=self._advice(True), rests_on=found.rests_on | proof.rests_on, **shown)
        strong, full = (task.answer if task else None for task in (self.k, self.full_k))
        if full and (full := max(full, 2)) != strong:
            line = f"{full} tokens settle it where the parser knows its context (LL({full}), but not strong LL({full}))"
            return found._replace(conclusion=f"lookahead: {line}", advice=self._advice(False), k=strong)
        if strong:
            line = f"lookahead: {strong} tokens settle it (strong LL({strong}))"
            return found._replace(conclusion=line, advice=self._advice(False), k=strong)
        if not self.explainer.complete:
            return found
        remarks = [found.remark, self._no_lookahead(), _no_ambiguity(self.proof.ended, unambiguous)]
        advice = self._advice(False) if unambiguous or self.proof.ended else ""
        return found._replace(remark="; ".join(filter(None, remarks)), advice=advice)

    def _advice(self, ambiguous: bool) -> str:
        return advice_after_search(self.cfg, self.conflict, self.finding.pattern, ambiguous) if self.conflict else ""

    def _no_lookahead(self) -> str:
        if not (self.k and self.full_k):
            return ""
        if not self.k.ended:
            return "no lookahead that settles it was found within the search budget"
        most = limits.LOOKAHEAD
        return f"{most} tokens of lookahead do not settle it (not {'strong ' * (not self.full_k.ended)}LL({most}))"


def _no_ambiguity(ended: bool, unambiguous: bool) -> str:
    if unambiguous:
        return "the grammar is LALR(1), so it is not ambiguous"
    return "no ambiguity was found here" + ("" if ended else " within the search budget")
