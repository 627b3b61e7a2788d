"""What differs between two grammars apart from their rules. It can change what a parser accepts, or its trees."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import chain

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.comparison.alphabet import Alphabet
from grammar_ls.comparison.counterexamples import Counterexample
from grammar_ls.grammar.declarations import Backtrack, Greedy, OrderedAlternatives, SymbolDeclaration
from grammar_ls.grammar.model import Rule, all_alternatives
from grammar_ls.text.prose import listed

_SIDES = ("first", "second")


def remarks(first: Analysis, second: Analysis, alphabet: Alphabet, pairs: list[tuple[int, int]]) -> Iterator[str]:
    """Each is a sentence without a full stop."""
    if _decisions(first, alphabet, 0) != _decisions(second, alphabet, 1):
        yield "their decisions are not written alike, so their parsers may group or accept input differently"
    if _tokens(first, alphabet, 0) != _tokens(second, alphabet, 1):
        yield "their token patterns or skipped text are not written alike, so the same text may give other tokens"
    for side, analysis in enumerate((first, second)):
        compared = {pair[side] for pair in pairs}
        if left := [f"`{analysis.cfg.spell(start)}`" for start in analysis.cfg.start if start not in compared]:
            yield f"only the {_SIDES[side]} grammar can also start at {listed(left, 'or', 3)}, which is not compared"


def likely_causes(alphabet: Alphabet, starts: tuple[int, int], found: Counterexample) -> Iterator[str]:
    """Slips outside the rules that would explain a counterexample: a misspelled terminal, or the wrong start rule."""
    side, other = found.side, 1 - found.side
    if lacking := alphabet.lacking(other, found.letters):
        spare = alphabet.lacking(side, chain.from_iterable(alphabet.letters[other].values()))
        remark = f"the {_SIDES[other]} grammar has no terminal {listed(lacking, 'or', 3)}"
        yield remark + (f", and the {_SIDES[side]} has no {listed(spare, 'or', 3)}" if spare else "")
    names = [cfg.spell(start) for cfg, start in zip(alphabet.cfgs, starts, strict=True)]
    for own, cfg in enumerate(alphabet.cfgs):
        wanted = alphabet.cfgs[1 - own].keys[starts[1 - own]]
        if wanted != cfg.keys[starts[own]] and wanted in cfg.grammar.rules:
            yield f"the {_SIDES[own]} grammar starts at `{names[own]}`, though it also has a rule `{names[1 - own]}`"


def _decisions(analysis: Analysis, alphabet: Alphabet, side: int) -> object:
    grammar, cfg, same_in_both = analysis.grammar, analysis.cfg, partial(alphabet.identity, side)

    def named(kind: type[SymbolDeclaration]) -> set[object]:
        return {same_in_both(entry.symbol.key) for _, entry in grammar.declared(kind)}

    marked = [
        (key, own.prec and same_in_both(own.prec.key), own.associativity)
        for key, rules in grammar.rules.items()
        for rule in rules
        for own in all_alternatives(rule.alternatives)
        if own.prec or own.associativity != "left"
    ]
    ordered = {
        rule.name.key: [[same_in_both(getattr(item, "key", "")) for item in own.items] for own in rule.alternatives]
        for rule, _ in grammar.declared(OrderedAlternatives)
        if isinstance(rule, Rule) and cfg.numbers.get(rule.name.key) in analysis.sets.cycles
    }
    levels = {same_in_both(key): level for key, level in grammar.precedence.items()}
    return levels, marked, ordered, named(Greedy), named(Backtrack)


def _tokens(analysis: Analysis, alphabet: Alphabet, side: int) -> object:
    lexer = analysis.grammar.notation.lexer(analysis.grammar)
    return [(alphabet.identity(side, rule.key), replace(rule, key="")) for rule in lexer.rules], lexer.fragments
