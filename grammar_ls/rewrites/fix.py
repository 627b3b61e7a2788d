"""Make a whole file, or one of its rules, LL(1)."""

from typing import NamedTuple

from grammar_ls.document import Document
from grammar_ls.rewrites.printing.writing import Written, write
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.rewrites.search import Search, score

_MOST_NOTES = 20


class Fixed(NamedTuple):
    document: Document
    """The same document if nothing helped."""
    steps: tuple[str, ...]
    """What was done, in words."""
    notes: tuple[str, ...] = ()
    """What kept more from being done."""


def fix(document: Document, epsilon: str = "ε") -> Fixed:
    """Rewrite the grammar until it is LL(1) or nothing helps. It keeps its language, and never gets worse.

    `epsilon` is written for an empty alternative where the file shows no habit.
    """
    if obstacle := syntax_obstacle(document):
        return Fixed(document, (), (obstacle,))
    written, steps, notes = mend(document, None, epsilon)
    return Fixed(written.document, steps, notes)


def syntax_obstacle(document: Document) -> str:
    """Why a file with syntax errors is not rewritten as a whole. Nothing for any other file."""
    broken = any(problem.code == "syntax-error" for block in document.grammar.faulty for problem in block.problems)
    return "the file is not rewritten while it has syntax errors" if broken else ""


def rules_to_fix(document: Document) -> list[str]:
    """The rules with left recursion or a conflict that the user has not silenced."""
    cfg = document.analysis.cfg
    found = (finding for finding in document.findings if finding.conflict or finding.code == "left-recursion")
    return [*dict.fromkeys(cfg.keys[cfg.owner(finding.symbol)] for finding in found if finding.symbol is not None)]


def mend(document: Document, rule: str | None, epsilon: str = "ε") -> tuple[Written, tuple[str, ...], tuple[str, ...]]:
    """The result, the steps and the notes, for one rule or else the whole file."""
    unfixed = rules_to_fix(document)
    search = Search(document, unfixed if rule is None else [rule], unfixed, epsilon)
    draft = search.run()
    obstacles = {draft.name(key): search.obstacles[key] for key in search.unfixed() if key in search.obstacles}
    notes = [f"{name} is not mended: {obstacle}" for name, obstacle in obstacles.items()][:_MOST_NOTES]
    if search.exhausted:
        notes.append("the search ran out of steps; running it again may mend more")
    try:
        if draft.steps and score((written := write(draft)).document.analysis) < score(document.analysis):
            return written, tuple(dict.fromkeys(draft.steps)), tuple(notes)
    except Refused as refusal:
        notes.insert(0, str(refusal))
    return Written((), document), (), tuple(notes)
