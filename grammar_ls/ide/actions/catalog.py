"""Every action, found in the folders of this package."""

from contextlib import suppress
from functools import cache
from importlib import import_module
from pkgutil import walk_packages

from grammar_ls.ide import actions
from grammar_ls.ide.actions.action import Action, Offer
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.refusal import Refused


@cache
def all_actions() -> dict[str, Action]:
    """By id, in the order of the menu."""
    modules = (import_module(found.name) for found in walk_packages(actions.__path__, f"{actions.__name__}."))
    found: list[Action] = [module.ACTION for module in modules if hasattr(module, "ACTION")]
    return {action.id: action for action in sorted(found, key=lambda action: (action.rank, action.id))}


def offers_of(action: Action, context: Context) -> list[Offer]:
    """Offers with one subject are one offer, which answers all of their findings."""
    by_subject: dict[str, Offer] = {}
    with suppress(Refused):  # The test itself may meet a rule that cannot be rewritten.
        for offer in action.offers(context):
            known = by_subject.get(offer.subject, offer._replace(findings=(), rank=offer.rank or action.rank))
            by_subject[offer.subject] = known._replace(findings=known.findings + offer.findings)
    return list(by_subject.values())
