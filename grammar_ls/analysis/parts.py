"""Which group, option, loop or alternative stands at a place in the text."""

from collections.abc import Iterator
from typing import NamedTuple

from grammar_ls.analysis.cfg import Cfg, Kind
from grammar_ls.grammar.model import Place, Rule


class Part(NamedTuple):
    head: int
    number: int | None
    """The index of an alternative of `head`. None for a whole group, option, loop or token set."""
    place: Place


def part_at(cfg: Cfg, rule: Rule, offset: int) -> Part | None:
    """The innermost part that holds an offset into `rule`. A `|` or an arrow belongs to the alternative after it."""
    holding = (part for part in _parts(cfg, rule) if part.place.start <= offset < part.place.end)
    # A group that is a whole alternative has the same span, and wins. So does a loop over its body.
    return min(holding, key=lambda part: (part.place.end - part.place.start, part.number is not None), default=None)


def _parts(cfg: Cfg, rule: Rule) -> Iterator[Part]:
    if rule not in cfg.grammar.rules.get(rule.name.key, ()):
        return
    owner = cfg.numbers[rule.name.key]
    helpers = [helper for helper in cfg.helpers_of(owner) if cfg.helpers[helper].rule is rule]
    yield from (Part(helper, None, cfg.place(helper)) for helper in helpers)
    for head in (owner, *(helper for helper in helpers if cfg.kind(helper) is Kind.GROUP)):
        for index, (definition, alternative) in enumerate(cfg.sources(head)):
            if alternative and definition is rule:
                after_sign = alternative.bar >= 0 and (index > 0 or head == owner)
                start = alternative.bar if after_sign else alternative.start
                yield Part(head, index, Place(rule, start, max(alternative.end, start + after_sign)))
