"""Put quotes around an undefined word, in a file that quotes its other keywords."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.analysis.cfg import Cfg
from grammar_ls.grammar.model import Place, literal_value
from grammar_ls.ide.actions.action import Action, Change, Offer, Rank
from grammar_ls.ide.actions.context import Context
from grammar_ls.text.edits import Edit


def offers(context: Context) -> Iterator[Offer]:
    cfg = context.analysis.cfg
    for finding in context.findings_of("undefined-symbol") if context.grammar.native else ():
        word = finding.tokens[0] if finding.symbol is not None else ""
        if finding.symbol and word.isalpha() and word.islower() and (quote := _keyword_quote(cfg)):
            make = partial(_quoted, cfg, finding.symbol, text := f"{quote}{word}{quote}")
            yield Offer(f"Write {text} as a keyword", make, (finding,), word, "Quote every such word")


def _keyword_quote(cfg: Cfg) -> str:
    """The quote that the file's keywords stand in, if any do."""
    words = (cfg.spell(symbol) for symbol in cfg.used_terminals() if (literal_value(cfg.keys[symbol]) or "").isalpha())
    return next((word[0] for word in words if word[0] in "'\""), "")


def _quoted(cfg: Cfg, symbol: int, text: str) -> Change:
    places = (Place.of(rule, mention) for rule, mention in cfg.mentions_of(symbol))
    return Change(tuple(Edit(*cfg.grammar.span(place), text) for place in places))


ACTION = Action("quote-keyword", "quickfix", Rank.REWRITE, offers)
