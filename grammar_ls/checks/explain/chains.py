"""The places through which a conflict's token gets into its FIRST or FOLLOW set, as related locations."""

from collections.abc import Iterator

from grammar_ls.analysis.cfg import Cfg
from grammar_ls.analysis.explain.why import Step
from grammar_ls.checks import phrases
from grammar_ls.checks.finding import Related

_MOST_PLACES = 4
"""The rest of a long chain is in the hover."""


def chain_places(cfg: Cfg, head: int, token: int, chains: list[list[Step]]) -> tuple[Related, ...]:
    """Of each chain: the first few productions that hand the token on, and the place where it enters the set."""
    own = cfg.definitions(cfg.owner(head))
    found: list[Related] = []
    for steps in chains:
        name, symbol = steps[0][:2]
        *links, last = [step for step in steps if step.name == name]
        entry = _entry(cfg, symbol, token, last)
        handed = [link for step in links[:_MOST_PLACES] for link in _link(cfg, step) if link.place != entry.place]
        places = [*handed[: _MOST_PLACES // len(chains) - 1], entry]
        found += [note for note in places if name == "FOLLOW" or note.place.block not in own]
    return tuple(dict.fromkeys(found))


def _entry(cfg: Cfg, symbol: int, token: int, step: Step) -> Related:
    spelled, holder = phrases.token_name(cfg, token), phrases.name(cfg, step.symbol)
    if step.number is None:
        message = f"{spelled} follows the start rule {holder}"
    elif step.name == "FIRST":
        message = f"{phrases.name(cfg, symbol)} can begin with this {spelled}"
    else:
        message = f"here {spelled} can follow {holder}"
    if step.name == "FOLLOW" and step.symbol != symbol:
        message += f", which can end with {phrases.name(cfg, symbol)}"
    return Related(message, cfg.place(step.head, step.number, step.dot))


def _link(cfg: Cfg, step: Step) -> Iterator[Related]:
    """A production that hands the token on from one of the user's rules to another."""
    assert step.number is not None
    inner = cfg.productions[step.head][step.number][step.dot]
    if inner in cfg.helpers:
        return
    outer, name = phrases.name(cfg, cfg.owner(step.head)), phrases.name(cfg, inner)
    if step.head in cfg.helpers:
        outer = f"a part of {outer}"
    text = f"what follows {outer} can follow this {name}" if step.inherited else f"{outer} can begin with this {name}"
    yield Related(text, cfg.place(step.head, step.number, step.dot))
