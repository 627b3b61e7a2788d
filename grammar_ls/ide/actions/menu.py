"""List the actions at a place in a document, and make the one that is chosen.

Listing makes no edits. `tried_menu` does more for an error or a warning: it tries the fixes, and keeps those that help.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from grammar_ls.checks.families.lost_sentences import LOST_SENTENCE
from grammar_ls.checks.finding import Finding
from grammar_ls.document import Document
from grammar_ls.ide.actions.action import Action, Change, Kind, Offer, Rank
from grammar_ls.ide.actions.catalog import all_actions
from grammar_ls.ide.actions.context import Context, is_serious
from grammar_ls.ide.actions.progress import edited, helps
from grammar_ls.rewrites.printing.writing import line_edits
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.text.edits import Span

_TRIAL_STEPS = 150_000
"""What one search may spend while the menu is waiting."""
_FIXES = 3
"""Once a finding has so many fixes, no more are tried."""
_SHORT_MENU = 5
"""Past so many entries, the least useful are left out."""
_LOOKED_AT = 20
"""Findings that are looked at for a second one that the preferred fix would mend."""
_MENDED_AT_ONCE = 200


class Key(NamedTuple):
    """Names an entry of the menu, in any process that has the same text."""

    action: str
    start: int
    end: int
    subject: str = ""
    for_all: bool = False
    searched: bool = False
    """It answers a finding that only a search gives."""


class Entry(NamedTuple):
    title: str
    kind: Kind
    key: Key
    findings: tuple[tuple[str, Span], ...] = ()
    """The code and span of each finding for which it is a quick fix."""
    preferred: bool = False
    disabled: str = ""
    """Why it cannot be applied here."""
    untried: bool = False
    """It is offered for an error or a warning, and only `tried_menu` can tell whether it helps."""
    spare: bool = False
    """The menu is too long, so it is shown only if its kind is asked for."""


def menu(document: Document, span: Span) -> list[Entry]:
    """The preferred fix comes first, and what silences a finding last."""
    context = Context(document, span)
    return _arranged(context, _candidates(context))


def tried_menu(document: Document, span: Span) -> list[Entry]:
    """The menu without the fixes that fail or do not help. It takes as long as they do."""
    context = Context(document, span, searches=True, steps=_TRIAL_STEPS)
    kept: list[tuple[Offer, Entry]] = []
    for offer, entry in _candidates(context):
        if entry.untried:
            fixes = [other for own, other in kept if _is_fix(own, other) and {*other.findings} >= {*entry.findings}]
            if len(fixes) >= (1 if _rank(offer) is Rank.FALLBACK else _FIXES):
                continue
            entry = _tried(context, offer, entry._replace(untried=False))
            # A plain rewrite that does not help here is still one that the user may want.
            if not entry.findings and (entry.kind == "quickfix" or _rank(offer) >= Rank.SEARCH):
                continue
        kept.append((offer, entry))
    return _arranged(context, kept)


def resolve(document: Document, key: Key) -> Change:
    """The change that an entry stands for. Raises Refused."""
    if action := all_actions().get(key.action):
        for offer in _offers(action, Context(document, Span(key.start, key.end), searches=key.searched)):
            if offer.subject == key.subject:
                return _made_for_all(document, action, offer) if key.for_all else offer.make()
    raise Refused("this action does not apply here")


def is_small(key: Key) -> bool:
    """Whether making the change takes no search."""
    action = all_actions().get(key.action)
    return bool(action and action.kind == "quickfix" and not action.needs_trial and not (key.for_all or key.searched))


def _offers(action: Action, context: Context) -> list[Offer]:
    """Offers with one subject are one offer, which answers all of their findings."""
    by_subject: dict[str, Offer] = {}
    with suppress(Refused):  # The test itself may meet a rule that cannot be rewritten.
        for offer in action.offers(context):
            known = by_subject.get(offer.subject, offer._replace(findings=(), rank=offer.rank or action.rank))
            by_subject[offer.subject] = known._replace(findings=known.findings + offer.findings)
    return list(by_subject.values())


def _candidates(context: Context) -> list[tuple[Offer, Entry]]:
    found = []
    for action in all_actions().values():
        for offer in _offers(action, context):
            needs_trial = action.needs_trial or offer.needs_trial
            serious = any(map(is_serious, offer.findings))
            searched = any(own.code == LOST_SENTENCE for own in offer.findings)
            entry = Entry(offer.title, action.kind, Key(action.id, *context.span, offer.subject, searched=searched))
            if action.kind != "quickfix" and (doubt := context.doubt):
                entry = entry._replace(disabled=doubt)
            elif not serious and _rank(offer) is Rank.FALLBACK:
                continue
            # Hints are too many to try fixes for, so a search that may well fail is no quick fix for them.
            elif serious or _rank(offer) not in (Rank.SEARCH, Rank.WHOLE_FILE):
                marks = tuple((own.code, context.grammar.span(own.place)) for own in offer.findings)
                entry = entry._replace(findings=marks, untried=needs_trial and serious)
            found.append((offer, entry))
    return sorted(found, key=lambda pair: _rank(pair[0]))


def _rank(offer: Offer) -> Rank:
    assert offer.rank
    return offer.rank


def _is_fix(offer: Offer, entry: Entry) -> bool:
    return bool(entry.findings) and _rank(offer) < Rank.WHOLE_FILE


def _tried(context: Context, offer: Offer, entry: Entry) -> Entry:
    try:
        helped = helps(context.document, offer.make(), offer.findings, may_lose=_rank(offer) is Rank.FALLBACK)
    except Refused as refusal:
        return entry._replace(findings=(), disabled=str(refusal))
    return entry if helped else entry._replace(findings=())


def _arranged(context: Context, candidates: list[tuple[Offer, Entry]]) -> list[Entry]:
    """One fix is preferred: the best for the finding whose span is closest to the cursor's."""
    start, end = context.span

    def distance(pair: tuple[Offer, Entry]) -> tuple[bool, int]:
        spans = (context.grammar.span(own.place) for own in pair[0].findings if is_serious(own))
        return min((not (at <= end and start <= to), abs(at - start) + abs(to - end)) for at, to in spans)

    fixes = [pair for pair in candidates if _is_fix(*pair) and any(map(is_serious, pair[0].findings))]
    best = min(fixes, key=distance, default=None)
    others = [pair for pair in candidates if pair is not best]
    first = [best[1]._replace(preferred=True)] if best else []
    if best and best[0].for_all and not best[1].untried and _applies_elsewhere(context.document, best[1], best[0]):
        first.append(best[1]._replace(title=best[0].for_all, key=best[1].key._replace(for_all=True)))
    shown = [pair for pair in others if not pair[1].disabled]
    # What is left out can still be asked for as a refactoring.
    spare = sorted(
        (pair for pair in shown if _expendability(context, *pair)), key=lambda p: -_expendability(context, *p)
    )
    dropped = [entry for _, entry in spare[: max(len(first) + len(shown) - _SHORT_MENU, 0) if best else 0]]
    entries = [entry._replace(spare=entry in dropped) for _, entry in others]
    return first + sorted(entries, key=lambda own: (own.key.action == "ignore", bool(own.disabled), not own.findings))


def _expendability(context: Context, offer: Offer, entry: Entry) -> int:
    """In a long menu the highest goes first. One with 0 always stays."""
    if _rank(offer) is Rank.REFACTORING:
        # An editor that asks about a diagnostic sends its span, which is no selection of the user's.
        return 100 * any(context.grammar.span(own.place) == context.span for own in context.findings)
    if not entry.findings and _rank(offer) < Rank.WHOLE_FILE:
        return 50
    return _rank(offer) if entry.findings and Rank.SEARCH <= _rank(offer) < Rank.WHOLE_FILE else 0


def _offers_for_like(document: Document, action: Action, model: Finding) -> Iterator[tuple[Finding, Offer | None]]:
    """Each error or warning with the code of `model`, and what the action offers for it."""
    for finding in document.findings:
        if finding.code == model.code and is_serious(finding):
            offers = _offers(action, Context(document, document.grammar.span(finding.place)))
            yield finding, next((offer for offer in offers if any(own is finding for own in offer.findings)), None)


def _name(offer: Offer) -> str:
    return f"{offer.title} {offer.subject}"


def _applies_elsewhere(document: Document, entry: Entry, offer: Offer) -> bool:
    others = islice(_offers_for_like(document, all_actions()[entry.key.action], offer.findings[0]), _LOOKED_AT)
    return any(other and other.for_all and _name(other) != _name(offer) for _, other in others)


def _made_for_all(document: Document, action: Action, first: Offer) -> Change:
    """Apply the action again and again, each time to the first finding that it helps."""
    current, failed, count = document, set[str](), 0
    while count < _MENDED_AT_ONCE:
        for _, offer in _offers_for_like(current, action, first.findings[0]):
            if offer and offer.for_all and _name(offer) not in failed:
                with suppress(Refused):
                    if helps(current, change := offer.make(), offer.findings):
                        current, count = edited(current, change), count + 1
                        break
                failed.add(_name(offer))
        else:
            break
    if not count:
        raise Refused("it helps with none of them")
    left = sum(own.code == first.findings[0].code for own in current.findings)
    message = f"{count:,} mended, and {left:,} left that need another fix" if left else ""
    return Change(line_edits(document.text, current.text), message)
