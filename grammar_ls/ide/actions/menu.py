"""List the actions at a place in a document, and make the one that is chosen."""

from collections.abc import Iterator
from typing import NamedTuple

from grammar_ls.checks.finding import Finding
from grammar_ls.document import Document
from grammar_ls.ide.actions.action import Action, Change, Kind, Offer, Rank
from grammar_ls.ide.actions.catalog import all_actions
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.text.edits import Span

_SMALL_FILE = 20_000
"""Characters up to which rewrites are made while they are listed."""


class Key(NamedTuple):
    """Names an entry of the menu, in any process that has the same text."""

    action: str
    start: int
    end: int
    subject: str = ""


class Entry(NamedTuple):
    title: str
    kind: Kind
    key: Key
    findings: tuple[Finding, ...] = ()
    """Those for which it is a quick fix."""
    preferred: bool = False
    disabled: str = ""
    """Why it cannot be applied here."""
    change: Change | None = None


def menu(document: Document, span: Span) -> list[Entry]:
    """What mends the grammar comes first, and what silences a finding last."""
    context, entries = Context(document, span), []
    for action in all_actions().values():
        for offer in _offers(action, context):
            preferred = (
                bool(offer.findings)
                and action.rank <= Rank.LARGER_REWRITE
                and not any(own.preferred for own in entries)
            )
            entry = Entry(offer.title, action.kind, Key(action.id, *span, offer.subject), offer.findings, preferred)
            searches = bool(context.key) and action.rank in (Rank.SEARCH, Rank.WHOLE_FILE)
            try:
                if action.kind == "quickfix" or (len(document.text) <= _SMALL_FILE and not searches):
                    entry = entry._replace(change=offer.make())
                entries.append(entry)
            except Refused as refusal:
                if action.kind != "quickfix":
                    entries.append(entry._replace(preferred=False, disabled=str(refusal)))
    return entries


def resolve(document: Document, key: Key) -> Change:
    """The change that an entry stands for. Raises Refused."""
    if action := all_actions().get(key.action):
        for offer in _offers(action, Context(document, Span(key.start, key.end))):
            if offer.subject == key.subject:
                return offer.make()
    raise Refused("this action does not apply here")


def _offers(action: Action, context: Context) -> Iterator[Offer]:
    """Offers with one subject are one offer, which answers all of their findings."""
    by_subject: dict[str, Offer] = {}
    try:
        for offer in action.offers(context):
            known = by_subject.get(offer.subject)
            by_subject[offer.subject] = known._replace(findings=known.findings + offer.findings) if known else offer
    except Refused:
        pass  # The test itself met a rule that cannot be rewritten.
    return iter(by_subject.values())
