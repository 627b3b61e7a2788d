"""Explain conflicts: an input that shows each, and whether it is an ambiguity or needs more lookahead."""

from functools import cache, lru_cache

from grammar_ls import limits
from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.explain.searches import take_turns
from grammar_ls.budget import Budget
from grammar_ls.checks.explain.searches import Explainer, Searches
from grammar_ls.checks.finding import Explanation, Finding, wants_explanation
from grammar_ls.grammar.rulings import SEVERITIES

_STEPS_PER_ALTERNATIVE = 20
_MOST_PATTERNS = 300
"""Conflicts of one file whose patterns are looked for, errors first."""


def explain(analysis: Analysis, findings: list[Finding], budget: int = limits.EXPLAIN_STEPS) -> list[Finding]:
    """The same findings, each with its explanation if it has one, and each conflict with all its tokens."""
    spelled = cache(lambda tokens: tuple(analysis.cfg.spell_set(tokens)))
    explained = map(Finding.explained, findings, explanations(analysis, findings, budget))
    return [own._replace(tokens=spelled(own.conflict.tokens)) if own.conflict else own for own in explained]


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
    cases = {at: Searches(explainer, finding) for at, finding in enumerate(findings) if wants_explanation(finding)}
    ordered = sorted(cases.values(), key=lambda case: SEVERITIES.index(case.finding.severity))
    examples, searches = Budget(limits.EXAMPLE_STEPS), Budget(budget)
    take_turns([case.witness for case in ordered if case.witness], examples)
    take_turns([case.reasons for case in ordered if case.lookahead is not None], examples)
    for case in ordered[:_MOST_PATTERNS]:
        case.name_pattern()
    tasks = [task for case in ordered for task in case.searches()]
    # Most searches end at once. A left-recursive grammar with no ambiguity would keep the rest going for nothing.
    take_turns(tasks, searches.part(budget // 10))
    unambiguous = any(case.undecided for case in ordered) and explainer.is_lalr(searches.left)
    lookaheads = [task for case in ordered for task in (case.k, case.full_k) if task]
    take_turns(lookaheads if unambiguous else tasks, searches)
    found = {at: case.named(case.explanation(unambiguous)) for at, case in cases.items()}
    _share_proofs(cases, found)
    return [found.get(at) for at in range(len(findings))]


_explainer = lru_cache(maxsize=1)(Explainer)


def _share_proofs(cases: dict[int, Searches], found: dict[int, Explanation]) -> None:
    """A left-recursive rule takes the proof that another finding has of its ambiguity."""
    proofs = {
        rule: case.proof.answer
        for case in reversed(cases.values())
        if case.proof and case.proof.answer
        for rule in case.ambiguous_rules
    }
    for at, case in cases.items():
        if not (case.conflict or case.partly_settled) and found[at].ambiguous is None and case.head in proofs:
            found[at] = proofs[case.head]
