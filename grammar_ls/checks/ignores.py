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
        places += [Place.of(rule, rule) for rule in definitions[:50] if rule is not place.block]
    comments = (comment for place in places for comment in comments_on(grammar, place) if MARK in comment)
    return {code for comment in comments for code in _codes(comment)}


def ignoring_comment(grammar: Grammar, place: Place, code: str) -> Place | None:
    """The comment that silences `code` at `place`."""
    if code not in ignored_codes(grammar, place):
        return None
    file = grammar.file_of(place.block)
    rules = grammar.rules.get(place.block.name.key, ()) if isinstance(place.block, Rule) else ()
    for block in (place.block, *rules):
        number = file.blocks.numbers[block]
        texts = comments_on(grammar, Place.of(block, block) if isinstance(block, Rule) else place)
        # A comment above or after a rule may belong to the block beside it.
        for near in (block, *file.blocks[max(number - 1, 0) : number + 2]):
            for start, end in near.comments:
                if near.text[start:end] in texts and code in _codes(near.text[start:end]):
                    return Place(near, start, end)
    return place


def _codes(comment: str) -> list[str]:
    return " ".join(re.findall(rf"{MARK}\s*ignore\[([^\]]*)\]", comment)).replace(",", " ").split()
