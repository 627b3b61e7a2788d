"""Whether a change leaves the user better off."""

from collections import Counter
from collections.abc import Iterable

from grammar_ls.analysis.ll.conflicts import LEFT_RECURSION, NOT_LL1
from grammar_ls.checks.families.lost_sentences import LOST_SENTENCE
from grammar_ls.checks.finding import Finding
from grammar_ls.document import Document
from grammar_ls.grammar.declarations import Backtrack, Greedy
from grammar_ls.ide.actions.action import Change
from grammar_ls.ide.actions.context import is_serious
from grammar_ls.text.edits import apply_edits


def edited(document: Document, change: Change) -> Document:
    return change.document or document.edited(apply_edits(document.text, change.edits))


def helps(document: Document, change: Change, findings: Iterable[Finding], may_lose: bool = False) -> bool:
    """It leaves fewer findings like these, and no more failed samples, unreadable text or lost sentences."""
    new, codes = edited(document, change), {finding.code for finding in findings}
    before, after = (Counter(own.code for own in each.findings if is_serious(own)) for each in (document, new))
    if any(after[code] > before[code] for code in ("failed-example", "syntax-error")):
        return False
    if LOST_SENTENCE in codes:
        return len(new.lost_sentences) < len(document.lost_sentences)
    if codes.isdisjoint(NOT_LL1):
        return any(after[code] < before[code] for code in codes)
    # A rewrite may dissolve the very rule that a misspelt name was meant to be.
    if (_misspelt(document) & _undefined(new)) - _misspelt(new):
        return False
    if _distance_from_ll1(new) >= _distance_from_ll1(document):
        return False
    # The search takes longer than all the rest, and a rewrite alone keeps the language.
    if may_lose or _decisions(new) <= _decisions(document):
        return True
    return not new.lost_sentences or len(new.lost_sentences) <= len(document.lost_sentences)


def _undefined(document: Document) -> set[tuple[str, ...]]:
    return {own.tokens for own in document.findings if own.code == "undefined-symbol"}


def _misspelt(document: Document) -> set[tuple[str, ...]]:
    return {own.tokens for own in document.findings if own.code == "undefined-symbol" and own.remedies}


def _decisions(document: Document) -> set[tuple[type, str]]:
    return {(type(entry), entry.symbol.key) for _, entry in document.grammar.declared(Greedy, Backtrack)}


def _distance_from_ll1(document: Document) -> tuple[int, int, int]:
    """Left recursion counts first, since removing it brings to light the conflicts that it hid."""
    found = [finding for finding in document.findings if finding.code in NOT_LL1 and is_serious(finding)]
    recursions = sum(finding.code == LEFT_RECURSION for finding in found)
    return recursions, len(found), sum(len(own.conflict.productions) for own in found if own.conflict)
