"""The sets of a grammar as the rows of two tables."""

from collections.abc import Callable, Iterator
from functools import cache

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.cfg import Cfg, Kind
from grammar_ls.grammar.model import source
from grammar_ls.text.characters import abridged
from grammar_ls.text.columns import Row

_GROUP_WIDTH = 48


def rule_rows(analysis: Analysis) -> Iterator[Row]:
    """A `?` stands for what the unreadable text of a rule may add."""
    cfg, sets, spelled = analysis.cfg, analysis.sets, _speller(analysis.cfg)
    yield "rule", "nullable", "FIRST", "FOLLOW"
    for rule in cfg.rules:
        nullable, broken = sets.nullable[rule], cfg.is_broken(rule)
        first = f"{spelled(sets.first[rule])}{' ε' * nullable}{' ?' * broken}".lstrip()
        yield cfg.spell(rule), "yes" if nullable else "?" if broken else "no", first, spelled(sets.follow[rule])


def predict_rows(analysis: Analysis) -> list[Row]:
    """Every production with its number, and under a rule the choices inside it. Clashes have a fourth column."""
    spelled = _speller(analysis.cfg)
    rows = [(number, text, spelled(predict), spelled(clash)) for number, text, predict, clash in _choices(analysis)]
    columns = 4 if any(clash for *_, clash in rows) else 3
    return [row[:columns] for row in [("#", "production", "PREDICT", "clashes on"), *rows]]


def _choices(analysis: Analysis) -> Iterator[tuple[str, str, int, int]]:
    cfg, sets = analysis.cfg, analysis.sets
    for head in cfg.nonterminals:
        kind, productions, name = cfg.kind(head), cfg.productions[head], cfg.spell(head)
        if kind is Kind.TOKENS or (kind is not Kind.RULE and len(productions) < 2):
            continue
        clashes = sets.clashes(head)
        name = name if kind is Kind.RULE else abridged(name, _GROUP_WIDTH)
        for index, (rule, alternative) in enumerate(cfg.sources(head)):
            predict = sets.predict(head, productions[index])
            if kind in (Kind.OPTION, Kind.LOOP):
                verb = ("take", "skip") if kind is Kind.OPTION else ("repeat", "leave")
                yield "", f"  {verb[index]} {name}", predict, predict & clashes
            elif alternative:
                body = " ".join(source(rule, item) for item in alternative.items) or "ε"
                number = str(cfg.production_numbers[head, index]) if kind is Kind.RULE else ""
                yield number, f"{name} → {body}" if number else f"  in {name}: {body}", predict, predict & clashes


def _speller(cfg: Cfg) -> Callable[[int], str]:
    """The same few sets come again and again."""
    return cache(lambda tokens: " ".join(cfg.spell_set(tokens)))
