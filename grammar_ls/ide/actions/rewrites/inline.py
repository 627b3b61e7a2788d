"""Inline the use of a rule that is under the cursor, or every use if the cursor is on the name that heads it."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.ide.actions.action import Action, Offer, Rank
from grammar_ls.ide.actions.changes import rewritten
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.transforms.inline import inline_everywhere, inline_use


def offers(context: Context) -> Iterator[Offer]:
    rule, symbol, cfg = context.rule, context.symbol, context.analysis.cfg
    if not (rule and context.key and symbol and symbol.key in context.grammar.rules):
        return
    title, make = f"Inline {context.draft.name(symbol.key)}", partial(rewritten, context.document, may_grow=True)
    number = cfg.numbers[symbol.key]
    users = {cfg.owner(user) for user in cfg.users[number]} if symbol is rule.name else set()
    if symbol.key != context.key:
        yield Offer(title, partial(make, partial(inline_use, rule=rule, use=symbol)))
    elif users and number not in users:
        yield Offer(f"{title} everywhere", partial(make, partial(inline_everywhere, key=symbol.key)))


ACTION = Action("inline", "refactor.inline", Rank.REFACTORING, offers)
