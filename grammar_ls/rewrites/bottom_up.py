"""A file for a bottom-up parser takes no rewrite that gives that parser a new conflict."""

from weakref import WeakKeyDictionary

from grammar_ls import limits
from grammar_ls.analysis.analysis import Analysis
from grammar_ls.budget import Budget, OutOfSteps
from grammar_ls.document import Document
from grammar_ls.rewrites.refusal import Refused

_counts: WeakKeyDictionary[Analysis, int | None] = WeakKeyDictionary()


def check_parser(old: Document, new: Document, budget: Budget | None = None) -> None:
    """Raises Refused. A file that is held to LL(1), by `--strict` or by itself, may take any rewrite."""
    notation = old.grammar.notation
    if not notation.bottom_up or old.settings.strict or new is old:
        return
    from grammar_ls.analysis.lr.budget import TooLarge
    from grammar_ls.analysis.lr.tool import parser_conflicts

    budget = budget or Budget(2 * limits.LR_STEPS)
    try:
        for analysis in (old.analysis, new.analysis):
            if analysis not in _counts:
                _counts[analysis] = parser_conflicts(analysis, budget)
    except (TooLarge, OutOfSteps):
        raise Refused(f"the grammar is too large to check that {notation.title} would find no new conflict") from None
    if (_counts[new.analysis] or 0) > (_counts[old.analysis] or 0):
        raise Refused(f"it would give {notation.title}'s parser a new conflict, which only `--strict` allows")
