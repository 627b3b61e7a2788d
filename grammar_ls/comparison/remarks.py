"""What differs between two grammars apart from their rules. It can change what a parser accepts, or its trees."""

from collections.abc import Iterator

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.comparison.alphabet import Alphabet
from grammar_ls.grammar.declarations import Backtrack, Greedy, OrderedAlternatives, SymbolDeclaration
from grammar_ls.grammar.model import Rule, all_alternatives
from grammar_ls.text.prose import listed


def remarks(first: Analysis, second: Analysis, alphabet: Alphabet, pairs: list[tuple[int, int]]) -> Iterator[str]:
    """Each is a sentence without a full stop."""
    if _decisions(first, alphabet, 0) != _decisions(second, alphabet, 1):
        yield "their decisions are not written alike, so their parsers may group or accept input differently"
    if _tokens(first) != _tokens(second):
        yield "their token patterns or skipped text are not written alike, so the same text may give other tokens"
    for side, (analysis, which) in enumerate([(first, "first"), (second, "second")]):
        compared = {pair[side] for pair in pairs}
        if left := [f"`{analysis.cfg.spell(start)}`" for start in analysis.cfg.start if start not in compared]:
            yield f"only the {which} grammar can also start at {listed(left, 'or', 3)}, which is not compared"


def _decisions(analysis: Analysis, alphabet: Alphabet, side: int) -> object:
    grammar, cfg = analysis.grammar, analysis.cfg

    def same_in_both(key: str) -> object:
        return alphabet.letters[side].get(cfg.numbers.get(key, -1), key)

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


def _tokens(analysis: Analysis) -> object:
    lexer = analysis.grammar.notation.lexer(analysis.grammar)
    return lexer.rules, lexer.fragments
