"""Explain conflicts: an input that shows each, and whether it is an ambiguity or needs more lookahead."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from grammar_ls import limits
from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.cfg import UNKNOWN
from grammar_ls.analysis.explain.ambiguity import find_ambiguity, symbol_weights
from grammar_ls.analysis.explain.contexts import Contexts
from grammar_ls.analysis.explain.proofs import Ambiguity, sentence_of
from grammar_ls.analysis.explain.searches import Search, Task, take_turns
from grammar_ls.analysis.explain.tails import Tails
from grammar_ls.analysis.explain.witness import NoWitness, Witness, find_witness
from grammar_ls.analysis.ll.choices import Competing, competing_productions
from grammar_ls.analysis.ll.strong_ll import least_k
from grammar_ls.budget import Budget
from grammar_ls.checks import phrases
from grammar_ls.checks.explain.reasons import conflict_reasons
from grammar_ls.checks.explain.trees import is_small, outlines, sentence_text
from grammar_ls.checks.finding import Example, Explanation, Finding, wants_explanation

_WORDS = 24
"""Tokens of an input that a message shows."""
_LR_SYMBOLS = 400
"""Symbols of a grammar up to which its LALR(1) table is tried as a proof that there is no ambiguity to look for."""
_STEPS_PER_ALTERNATIVE = 20
_ORDER = {"error": 0, "warning": 1}


def explain(analysis: Analysis, findings: list[Finding], budget: int = limits.EXPLAIN_STEPS) -> list[Finding]:
    """The same findings, each with its explanation if it has one."""
    return list(map(Finding.explained, findings, explanations(analysis, findings, budget)))


def share_of_run(findings: list[Finding], files: int) -> int:
    """The budget of one of the files of a run. It grows with the conflicts, so that each gets its first turns."""
    wanted = [finding for finding in findings if wants_explanation(finding)]
    clashing = sum(len(finding.conflict.productions) for finding in wanted if finding.conflict)
    least = limits.EXPLAIN_STEPS_PER_FINDING * max(len(wanted), 5) + _STEPS_PER_ALTERNATIVE * clashing
    return max(limits.EXPLAIN_STEPS // files, min(least, limits.EDITOR_EXPLAIN_STEPS))


def explanations(
    analysis: Analysis, findings: list[Finding], budget: int = limits.EXPLAIN_STEPS
) -> list[Explanation | None]:
    """One for each finding. The searches for an ambiguity or a k share `budget` steps."""
    if not any(map(wants_explanation, findings)):
        return [None] * len(findings)
    explainer = _explainer(analysis)
    cases = {at: _Searches(explainer, finding) for at, finding in enumerate(findings) if wants_explanation(finding)}
    ordered = sorted(cases.values(), key=lambda case: _ORDER.get(case.finding.severity, 2))
    examples, searches = Budget(limits.EXAMPLE_STEPS), Budget(budget)
    take_turns([case.witness for case in ordered if case.witness], examples)
    take_turns([case.reasons for case in ordered if case.lookahead is not None], examples)
    tasks = [task for case in ordered for task in case.searches()]
    # Most searches end at once. A left-recursive grammar with no ambiguity would keep the rest going for nothing.
    take_turns(tasks, searches.part(budget // 10))
    unambiguous = any(case.undecided for case in ordered) and explainer.is_lalr(searches.left)
    take_turns([case.k for case in ordered if case.k] if unambiguous else tasks, searches)
    found = {at: case.explanation(unambiguous) for at, case in cases.items()}
    _share_proofs(cases, found)
    return [found.get(at) for at in range(len(findings))]


class _Explainer:
    """What all the searches in one version of a grammar share."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis, self.cfg = analysis, analysis.cfg
        self.contexts = Contexts(analysis.sets)
        self.tails = Tails(self.contexts, list(analysis.conflicts))
        self.weights = symbol_weights(self.tails)
        self.complete = not (analysis.grammar.broken or self.cfg.users[UNKNOWN])
        """Otherwise what is found still holds, but nothing can be ruled out."""

    def is_lalr(self, steps: int) -> bool:
        if not self.complete or len(self.cfg.productions) > _LR_SYMBOLS or steps <= 0:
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

    def keys(self, used: Iterable[tuple[int, int]]) -> frozenset[tuple[str, ...]]:
        key, productions = self.cfg.keys.__getitem__, self.cfg.productions
        return frozenset((key(head), *map(key, productions[head][index])) for head, index in set(used))

    def spelled(self, tokens: list[int]) -> tuple[str, ...]:
        return tuple(map(self.cfg.spell, tokens))


_explainer = lru_cache(maxsize=1)(_Explainer)


class _Searches:
    """The searches for one finding. What they find is put into words inside them, so that it is paid for too."""

    def __init__(self, explainer: _Explainer, finding: Finding) -> None:
        assert finding.symbol is not None
        self.explainer, self.contexts, self.cfg = explainer, explainer.contexts, explainer.cfg
        self.finding, self.head, self.conflict = finding, finding.symbol, finding.conflict
        self.witness = Task(self._example()) if self.conflict else None
        self.lookahead: int | None = None
        self.reasons = Task(self._reasons())
        self.k: Task[int | None] | None = None
        self.proof: Task[Explanation | None] | None = None
        self.reached = self.head in self.contexts.depths
        self.ambiguous_rules: set[int] = set()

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
        else:
            cycle = self.explainer.analysis.sets.cycles[self.head]
            heads = [self.head, *(helper for helper in self.cfg.helpers_of(self.head) if helper in cycle)]
            choices = [
                Competing(head, tuple((index,) for index in range(len(self.cfg.productions[head]))))
                for head in heads
                if head in self.contexts.depths
            ]
        self.proof = Task(self._ambiguity(choices), self.k)
        return [self.k, self.proof] if self.k else [self.proof]

    def _example(self) -> Search[Explanation]:
        assert self.conflict
        found = yield from find_witness(self.contexts, self.conflict)
        if found is NoWitness.TOO_LONG:
            return Explanation((f"the shortest example has more than {limits.EXAMPLE_TOKENS:,} tokens",))
        if not isinstance(found, Witness):
            self.reached = False
            return Explanation((f"no input shows this, as {self._obstacle()}",) if self.explainer.complete else ())
        example = Example(self.explainer.spelled(found.prefix), self.cfg.spell(found.lookahead))
        where = f"after `{sentence_text(example.prefix, _WORDS)}`" if example.prefix else "at the start"
        self.lookahead = found.lookahead
        return Explanation(
            (f"for example {where}, on {phrases.token_name(self.cfg, found.lookahead)}",),
            example,
            rests_on=self.explainer.keys(found.used),
        )

    def _reasons(self) -> Search[Explanation]:
        assert self.conflict
        assert self.lookahead is not None
        found = list(conflict_reasons(self.explainer.analysis.sets, self.conflict, self.lookahead))
        used = [(step.head, step.number) for _, steps in found for step in steps if step.number is not None]
        yield 10 + sum(len(own) for head in dict(used) for own in self.cfg.productions[head])
        return Explanation(reasons=tuple(reason for reason, _ in found), rests_on=self.explainer.keys(used))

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
            (f"the grammar is ambiguous: {self._two_trees(proof)}",),
            ambiguous=sentence,
            trees=outlines(self.cfg, proof),
            whole=is_small(proof),
            rests_on=self.explainer.keys(proof.derivations[0] + proof.derivations[1]),
        )

    def _two_trees(self, proof: Ambiguity) -> str:
        """Of a long sentence, only the part that the trees differ on."""
        whole = len(proof.sentence) <= _WORDS
        words = self.explainer.spelled(proof.sentence if whole else sentence_of(self.cfg, proof.core[0]) or [])
        subject = f"`{sentence_text(words, _WORDS)}`" if words else "the empty input"
        return f"{subject} has two trees" + ("" if whole else f" as {phrases.name(self.cfg, proof.core[0][0][0])}")

    def explanation(self, unambiguous: bool) -> Explanation:
        found = Explanation()
        if self.witness:
            found = self.witness.answer or Explanation(("no example was found within the search budget",))
        if why := self.reasons.answer:
            found = found._replace(reasons=why.reasons, rests_on=found.rests_on | why.rests_on)
        if self.proof is None:
            return found
        if proof := self.proof.answer:
            return proof._replace(
                clauses=found.clauses + proof.clauses,
                example=found.example,
                reasons=found.reasons,
                rests_on=found.rests_on | proof.rests_on,
            )
        if self.k and (k := self.k.answer):
            return found._replace(clauses=(*found.clauses, f"{k} tokens of lookahead settle it (strong LL({k}))"), k=k)
        if not self.explainer.complete:
            return found
        if self.k:
            return found._replace(clauses=(*found.clauses, self._neither(self.k.ended, self.proof.ended, unambiguous)))
        # Left recursion is trouble enough, so this is kept out of its message.
        return found._replace(remark=_no_ambiguity(self.proof.ended, unambiguous))

    @staticmethod
    def _neither(k_ended: bool, proof_ended: bool, unambiguous: bool) -> str:
        most = limits.LOOKAHEAD
        if k_ended:
            lookahead = f"{most} tokens of lookahead do not settle it (not strong LL({most}))"
        elif unambiguous or proof_ended:
            lookahead = "no lookahead that settles it was found within the search budget"
        else:
            return "neither an ambiguity nor a lookahead that settles it was found within the search budget"
        return f"{lookahead}, {'but' if unambiguous else 'and'} {_no_ambiguity(proof_ended, unambiguous)}"


def _no_ambiguity(ended: bool, unambiguous: bool) -> str:
    if unambiguous:
        return "the grammar is LALR(1), so it is not ambiguous"
    return "no ambiguity was found here" + ("" if ended else " within the search budget")


def _share_proofs(cases: dict[int, _Searches], found: dict[int, Explanation]) -> None:
    """A left-recursive rule takes the proof that another finding has of its ambiguity."""
    proofs = {
        rule: case.proof.answer
        for case in reversed(cases.values())
        if case.proof and case.proof.answer
        for rule in case.ambiguous_rules
    }
    for at, case in cases.items():
        if not case.conflict and found[at].ambiguous is None and case.head in proofs:
            found[at] = proofs[case.head]
