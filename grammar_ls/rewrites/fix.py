"""Make a whole file, or one of its rules, LL(1)."""

from grammar_ls import limits
from grammar_ls.analysis.decisions.decisions import decisions_of
from grammar_ls.analysis.decisions.patterns import DANGLING_ELSE, conflict_pattern
from grammar_ls.budget import Budget
from grammar_ls.document import Document
from grammar_ls.rewrites.directives import drop_idle_directives
from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.printing.writing import write
from grammar_ls.rewrites.refusal import Refused, TooLarge
from grammar_ls.rewrites.result import Fixed as Fixed
from grammar_ls.rewrites.result import rules_to_fix as rules_to_fix
from grammar_ls.rewrites.search.beam import Search
from grammar_ls.rewrites.tidy import tidy
from grammar_ls.text.prose import quoted

_MOST_NOTES = 20
_MOST_SPLITS = 6
"""How often the rules are halved, to find those whose rewrites cannot be taken."""
_TABLES = 2
"""The LR tables for all of those checks may take so many times the steps of one."""
OUT_OF_STEPS = "the search ran out of steps; running it again may mend more"


def fix(document: Document, epsilon: str = "ε", rule: str | None = None, steps: int | None = None) -> Fixed:
    """Rewrite the grammar, or one rule, until it is LL(1) or nothing helps. It keeps its language.

    `epsilon` is written for an empty alternative where the file shows no habit.
    """
    if rule is None and (obstacle := syntax_obstacle(document)):
        return Fixed(document, notes=(obstacle,))
    budget = Budget(steps or limits.FIX_STEPS, TooLarge)
    fixed = rewrite(document, rules_to_fix(document) if rule is None else [rule], epsilon, budget)
    fixed = fixed.then(document, drop_idle_directives(document, fixed.document))
    return fixed._replace(notes=fixed.notes[:_MOST_NOTES] + (OUT_OF_STEPS,) * (budget.left < 0))


def syntax_obstacle(document: Document) -> str:
    """Why a file with syntax errors is not rewritten as a whole. Nothing for any other file."""
    broken = any(problem.code == "syntax-error" for block in document.grammar.faulty for problem in block.problems)
    return "the file is not rewritten while it has syntax errors" if broken else ""


def rewrite(document: Document, roots: list[str], epsilon: str, budget: Budget, small: bool = False) -> Fixed:
    """Search from `roots`. If the result cannot be taken as a whole, each half of them is tried by itself."""
    tables = Budget(_TABLES * limits.LR_STEPS)

    def attempt(document: Document, roots: list[str], splits: int) -> Fixed:
        if not (roots := [key for key in roots if key in document.grammar.rules]):
            return Fixed(document)
        search = Search(document, roots, rules_to_fix(document), epsilon, budget)
        draft = search.run(small)
        unfixed = search.unfixed()
        causes = {draft.name(key): cause for key in unfixed[: 2 * _MOST_NOTES] if (cause := _cause(search, key))}
        notes = tuple(f"{name} is not mended: {cause}" for name, cause in causes.items())
        try:
            return written(draft, tables)._replace(notes=notes)
        except Refused as refusal:
            if len(roots) == 1:
                return Fixed(document, notes=(f"{draft.name(roots[0])} is not mended: {refusal}",))
            if splits == _MOST_SPLITS or search.exhausted or tables.left < 0:
                return Fixed(document, notes=(f"some rules are not mended: {refusal}", *notes))
        half = len(roots) // 2
        first = attempt(document, roots[:half], splits + 1)
        return first.then(document, attempt(first.document, roots[half:], splits + 1))

    return attempt(document, roots, 0)


def _cause(search: Search, key: str) -> str:
    """Why a rule is left as it is, and the decision that would settle it."""
    draft, obstacle = search.draft, search.obstacles.get(key, "")
    cfg, decisions = draft.analysis.cfg, decisions_of(draft.analysis)
    if not draft.grammar.native or draft.document.settings.strict or draft.grammar.doubt_about(draft.root(key)):
        return obstacle
    patterns = [conflict_pattern(decisions, conflict) for conflict in draft.conflicts(key)[:5]]
    if patterns and all(pattern and pattern.kind == DANGLING_ELSE for pattern in patterns):
        tokens = dict.fromkeys(word for own in patterns if own for word in cfg.spell_set(own.tokens))
        return f"no rewrite removes a dangling else, but {quoted('%greedy ' + ' '.join(tokens))} settles it"
    if obstacle and (patterns or decisions.operator_rule(cfg.numbers[key])) and "`%lexical`" not in obstacle:
        return f"{obstacle}; `fix --settle` decides it instead"
    return obstacle


def written(draft: Draft, tables: Budget | None = None) -> Fixed:
    """The text of a search's result, once that is tidied. Raises Refused."""
    if not draft.steps:
        return Fixed(draft.document)
    tidy(draft := draft.branch(Budget(limits.FIX_STEPS, TooLarge)))
    edits, document, _ = write(draft, tables)
    return Fixed(document, tuple(dict.fromkeys(draft.steps)), (), edits)
