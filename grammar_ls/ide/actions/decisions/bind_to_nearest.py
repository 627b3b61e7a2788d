"""Settle a dangling else: factor it if need be, and make the `else` greedy."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.analysis.cfg import Cfg
from grammar_ls.analysis.decisions.patterns import DANGLING_ELSE
from grammar_ls.analysis.ll.conflicts import FIRST_FIRST
from grammar_ls.grammar.model import literal_value
from grammar_ls.ide.actions.action import Action, Offer, Rank
from grammar_ls.ide.actions.changes import fixed
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.decisions import bind_to_nearest
from grammar_ls.text.prose import quoted


def offers(context: Context) -> Iterator[Offer]:
    cfg = context.analysis.cfg
    for finding in context.pattern_findings(DANGLING_ELSE) if context.grammar.native else ():
        assert finding.conflict
        words = [_word(cfg, token) for token in cfg.members(context.pattern_of(finding).tokens)]
        word = next((word for word in words if word.lower() == "else"), words[0])
        opening = _opening(cfg, finding.conflict.symbol, finding.conflict.pair[0], finding.code == FIRST_FIRST)
        make = partial(fixed, bind_to_nearest, context.document, context.key)
        yield Offer(f"Bind {quoted(word)} to the nearest {opening}", make, (finding,))


def _word(cfg: Cfg, token: int) -> str:
    return literal_value(cfg.keys[token]) or cfg.keys[token]


def _opening(cfg: Cfg, head: int, index: int, unfactored: bool) -> str:
    """The keyword that begins the construct."""
    if unfactored:
        first = cfg.productions[head][index][0]
        firsts = [first if cfg.is_terminal(first) else cfg.productions[first][0][0]]
    else:
        firsts = [own[0] for user in sorted(cfg.users[head]) for own in cfg.productions[user] if head in own[1:]]
    return next((quoted(_word(cfg, first)) for first in firsts if cfg.is_terminal(first)), "construct")


ACTION = Action("bind-to-nearest", "quickfix", Rank.DECLARATION, offers, needs_trial=True)
