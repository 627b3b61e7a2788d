"""`grammar-ls: ignore[CODE]` comments."""

import re

from grammar_ls.analysis.cfg import Cfg
from grammar_ls.analysis.ll.conflicts import Conflict
from grammar_ls.grammar.comments import comments_on
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Place, Rule

MARK = "grammar-ls:"


def is_ignored(cfg: Cfg, conflict: Conflict) -> bool:
    return conflict.kind in ignored_codes(cfg.grammar, cfg.place(conflict.symbol, conflict.pair[1]))


def ignored_codes(grammar: Grammar, place: Place) -> set[str]:
    """The codes that are silenced at `place`: by a comment on any definition of its rule, or just above one."""
    places = [place]
    if isinstance(place.block, Rule):
        definitions = grammar.rules.get(place.block.name.key, ())
        # A rule of very many definitions is not searched for each of its findings.
        places += [Place(rule, rule.start, rule.end) for rule in definitions[:50] if rule is not place.block]
    comments = (comment for place in places for comment in comments_on(grammar, place) if MARK in comment)
    lists = (codes for comment in comments for codes in re.findall(rf"{MARK}\s*ignore\[([^\]]*)\]", comment))
    return {code for codes in lists for code in codes.replace(",", " ").split()}
