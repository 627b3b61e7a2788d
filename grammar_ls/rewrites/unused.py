"""The rules that a rewrite takes away with it."""

from collections.abc import Iterator

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.grammar.declarations import Backtrack, Sample, Use
from grammar_ls.graphs import reached


def newly_unused(before: Analysis, after: Analysis) -> list[str]:
    """The keys of the rules that only the rewrites have left unreachable, and that no directive names."""
    cfg, grammar = after.cfg, before.grammar
    unused = dict.fromkeys(cfg.keys[rule] for rule in after.unreachable)
    if not unused:
        return []
    named = {entry.symbol.key for _, entry in grammar.declared(Use, Sample, Backtrack) if entry.symbol}
    named.update(key for other in grammar.imports for key in other.rules)
    # What was unreachable already is the user's work in progress, and keeps what it mentions.
    named.update(key for key in unused if key in grammar.rules and not before.reachable(before.cfg.numbers[key]))

    def uses(key: str) -> Iterator[str]:
        heads = (cfg.numbers[key], *cfg.helpers_of(cfg.numbers[key]))
        used = (cfg.keys[symbol] for head in heads for own in cfg.productions[head] for symbol in own)
        return filter(unused.__contains__, used)

    kept = set(reached(named.intersection(unused), uses))
    return [key for key in unused if key not in kept]
