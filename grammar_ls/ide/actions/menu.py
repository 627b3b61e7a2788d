"""List the actions at a place in a document, and make the one that is chosen.

Listing makes no edits. `tried_menu` does more for an error or a warning: it tries the fixes, and keeps those that help.
"""

from typing import NamedTuple

from grammar_ls.checks.families.lost_sentences import LOST_SENTENCE
from grammar_ls.document import Document
from grammar_ls.ide.actions.action import Change, Kind, Offer, Rank
from grammar_ls.ide.actions.catalog import all_actions, offers_of
from grammar_ls.ide.actions.context import Context, is_serious
from grammar_ls.ide.actions.like_findings import applies_elsewhere, mended_everywhere
from grammar_ls.ide.actions.progress import helps
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.text.edits import Span

_TRIAL_STEPS = 150_000
"""What one search may spend while the menu is waiting."""
_FIXES = 3
"""Once a finding has so many fixes, no more are tried."""
_SHORT_MENU = 4
"""Past so many entries, the least useful are left out."""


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
        elif _rank(offer) is Rank.WHOLE_FILE and entry.findings and not any(_is_rewrite(*pair) for pair in kept):
            continue  # It takes too long to try, but helps here only if a rewrite of this rule does.
        kept.append((offer, entry))
    return _arranged(context, kept)


def resolve(document: Document, key: Key) -> Change:
    """The change that an entry stands for. Raises Refused."""
    if action := all_actions().get(key.action):
        for offer in offers_of(action, Context(document, Span(key.start, key.end), searches=key.searched)):
            if offer.subject == key.subject:
                return mended_everywhere(document, action, offer) if key.for_all else offer.make()
    raise Refused("this action does not apply here")


def is_small(key: Key) -> bool:
    """Whether making the change takes no search."""
    action = all_actions().get(key.action)
    return bool(action and action.kind == "quickfix" and not action.needs_trial and not (key.for_all or key.searched))


def _candidates(context: Context) -> list[tuple[Offer, Entry]]:
    found = []
    for action in all_actions().values():
        for offer in offers_of(action, context):
            needs_trial = action.needs_trial or offer.needs_trial
            serious = any(map(is_serious, offer.findings))
            searched = any(own.code == LOST_SENTENCE for own in offer.findings)
            entry = Entry(offer.title, action.kind, Key(action.id, *context.span, offer.subject, searched=searched))
            if action.kind != "quickfix" and (doubt := context.doubt):
                entry = entry._replace(disabled=doubt)
            elif not serious and _rank(offer) is Rank.FALLBACK:
                continue
            # Hints are too many to try rewrites for, so those stay refactorings.
            elif serious or action.kind == "quickfix":
                marks = tuple((own.code, context.grammar.span(own.place)) for own in offer.findings)
                entry = entry._replace(findings=marks, untried=needs_trial and serious)
            found.append((offer, entry))
    return sorted(found, key=lambda pair: _rank(pair[0]))


def _rank(offer: Offer) -> Rank:
    assert offer.rank
    return offer.rank


def _is_fix(offer: Offer, entry: Entry) -> bool:
    return bool(entry.findings) and _rank(offer) < Rank.WHOLE_FILE


def _is_rewrite(offer: Offer, entry: Entry) -> bool:
    return _is_fix(offer, entry) and entry.kind != "quickfix"


def _tried(context: Context, offer: Offer, entry: Entry) -> Entry:
    try:
        helped = helps(context.document, offer.make(), offer.findings, may_lose=_rank(offer) is Rank.FALLBACK)
    except Refused as refusal:
        return entry._replace(findings=(), disabled=str(refusal))
    return entry if helped else entry._replace(findings=())


def _arranged(context: Context, candidates: list[tuple[Offer, Entry]]) -> list[Entry]:
    best = _best(context, candidates)
    others = [pair for pair in candidates if pair is not best]
    first, spare = [], []
    if best:
        offer, entry = best
        first.append(entry._replace(preferred=True))
        action = all_actions()[entry.key.action]
        if offer.for_all and not entry.untried and applies_elsewhere(context.document, action, offer):
            first.append(entry._replace(title=offer.for_all, key=entry.key._replace(for_all=True)))
        shown = {other: _expendability(context, own, other, entry) for own, other in others if not other.disabled}
        excess = max(len(first) + len(shown) - _SHORT_MENU, 0)
        spare = sorted(filter(shown.get, shown), key=shown.__getitem__)[::-1][:excess]
    others.sort(key=lambda pair: (_rank(pair[0]) is Rank.IGNORE, bool(pair[1].disabled), not pair[1].findings))
    return first + [entry._replace(spare=entry in spare) for _, entry in others]


def _best(context: Context, candidates: list[tuple[Offer, Entry]]) -> tuple[Offer, Entry] | None:
    """The first fix for the error or warning whose span is closest to the cursor's."""
    start, end = context.span

    def distance(pair: tuple[Offer, Entry]) -> tuple[bool, int]:
        spans = (context.grammar.span(own.place) for own in pair[0].findings if is_serious(own))
        return min((not (at <= end and start <= to), abs(at - start) + abs(to - end)) for at, to in spans)

    fixes = [pair for pair in candidates if _is_fix(*pair) and any(map(is_serious, pair[0].findings))]
    return min(fixes, key=distance, default=None)


def _expendability(context: Context, offer: Offer, entry: Entry, preferred: Entry) -> int:
    """In a long menu the entry with the highest goes first. One with 0 always stays."""
    rank = _rank(offer)
    if rank is Rank.IGNORE:
        return 0
    if entry.kind == "refactor.extract":
        # An editor that asks about a diagnostic sends its span, which is no selection of the user's.
        return Rank.IGNORE if any(context.grammar.span(own.place) == context.span for own in context.findings) else 0
    if {*entry.findings}.isdisjoint(preferred.findings) and not (entry.findings and rank is Rank.CAUSE):
        return Rank.REFACTORING if entry.findings or rank is Rank.REFACTORING else Rank.WHOLE_FILE
    if rank in (Rank.WHOLE_FILE, Rank.WHOLE_FILE_DECISIONS):
        # The one that stays goes on as the preferred fix begins: with rewrites, or with decisions.
        if (rank is Rank.WHOLE_FILE) != (preferred.kind == "quickfix"):
            return 0
        return Rank.REWRITE if len(context.troubled_rules) > 1 else rank
    if rank is Rank.SEARCH and entry.kind == "quickfix":
        return Rank.DECLARATION  # It gives another result, where a search mostly repeats the preferred fix.
    return rank if rank >= Rank.SEARCH else 0
