"""Mend every finding that is like the one at the cursor, with the same action."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from grammar_ls.checks.finding import Finding
from grammar_ls.document import Document
from grammar_ls.ide.actions.action import Action, Change, Offer
from grammar_ls.ide.actions.catalog import offers_of
from grammar_ls.ide.actions.context import Context, is_serious
from grammar_ls.ide.actions.progress import edited, helps
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.text.diff import line_edits

_LOOKED_AT = 20
"""Findings that are looked at for a second one that the preferred fix would mend."""
_MENDED_AT_ONCE = 200


def _offers_for_like(document: Document, action: Action, model: Finding) -> Iterator[tuple[Finding, Offer | None]]:
    """Each error or warning with the code of `model`, and what the action offers for it."""
    for finding in document.findings:
        if finding.code == model.code and is_serious(finding):
            offers = offers_of(action, Context(document, document.grammar.span(finding.place)))
            yield finding, next((offer for offer in offers if any(own is finding for own in offer.findings)), None)


def _name(offer: Offer) -> str:
    return f"{offer.title} {offer.subject}"


def applies_elsewhere(document: Document, action: Action, offer: Offer) -> bool:
    """Whether the action has another offer for one of the first findings with the same code."""
    others = islice(_offers_for_like(document, action, offer.findings[0]), _LOOKED_AT)
    return any(other and other.for_all and _name(other) != _name(offer) for _, other in others)


def mended_everywhere(document: Document, action: Action, first: Offer) -> Change:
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
