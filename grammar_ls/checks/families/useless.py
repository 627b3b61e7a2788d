"""`unproductive-rule` and `unreachable-rule`. Each stands at the cause, and not at the rules that suffer from it."""

from collections.abc import Iterable, Iterator
from itertools import chain

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.cfg import END, Cfg
from grammar_ls.analysis.sets.digraph import components
from grammar_ls.checks import phrases
from grammar_ls.checks.context import Context
from grammar_ls.checks.finding import Code, Finding, Related
from grammar_ls.grammar.declarations import Start
from grammar_ls.grammar.grammar import Remedy
from grammar_ls.grammar.model import Rule, mentions
from grammar_ls.grammar.rulings import Ruling
from grammar_ls.graphs import reached
from grammar_ls.text import prose

_MOST_RELATED = 10
_MOST_ROUNDS = 5
"""Cycles that hide behind one another. Further ones are reported once these are mended."""
_MOST_ROOTS = 100
"""Unused rules for which the rules behind them are named."""

CODES = (
    Code("unproductive-rule", "error", "A rule derives no sentence."),
    Code("unreachable-rule", "warning", "No start rule leads to a rule."),
)


def check(context: Context) -> Iterator[Finding]:
    yield from unproductive_rules(context.analysis)
    yield from text_after_the_end(context.analysis)
    yield from unreachable_rules(context.analysis)


def unproductive_rules(analysis: Analysis) -> Iterator[Finding]:
    cfg, grammar = analysis.cfg, analysis.grammar
    stuck = set() if all(analysis.productive) else {s for s, holds in enumerate(analysis.productive) if not holds}
    starts = stuck.intersection(cfg.start)
    for _ in range(_MOST_ROUNDS):
        if not (causes := _causes(cfg, stuck)):
            return
        for rule, cycle in causes:
            if _is_cut_short(cfg, rule):
                continue
            name = phrases.name(cfg, rule)
            used = (cfg.numbers[s.key] for own in cfg.definitions(rule) for s in mentions(own.alternatives))
            needed = [symbol for symbol in dict.fromkeys(used) if symbol in cycle and symbol != rule]
            reason = f"every alternative needs {name} again"
            if needed:
                others = prose.listed([phrases.name(cfg, symbol) for symbol in needed], "or", 2)
                reason = f"every alternative leads back to it, through {others}"
            message = f"{name} derives no sentence: {reason}\nhelp: add an alternative that ends the recursion"
            finding = Finding("unproductive-rule", message, cfg.place(rule), cfg.spell(rule), symbol=rule)
            yield (
                finding._replace(ruling=grammar.notation.on_unproductive(True) or Ruling("error"))
                if starts
                else finding
            )
        stuck = _still_stuck(cfg, stuck, [rule for rule, _ in causes])


def _causes(cfg: Cfg, stuck: set[int]) -> list[tuple[int, set[int]]]:
    """The rules that need themselves, or else the first rule of each cycle that needs nothing else that is stuck."""
    rules = cfg.in_file_order(stuck.difference(cfg.helpers))
    own = ((rule, {rule, *stuck.intersection(cfg.helpers_of(rule))}) for rule in rules)
    if found := [(rule, parts) for rule, parts in own if rule in _still_stuck(cfg, parts, parts, given=False)]:
        return found
    needs = _uses(cfg, stuck)
    cycles = [set(cycle) for cycle in components(needs, rules)]
    last = [cycle for cycle in cycles if all(cycle.issuperset(needs[symbol]) for symbol in cycle)]
    return [(min(cycle.difference(cfg.helpers), key=cfg.position), cycle) for cycle in last]


def _uses(cfg: Cfg, symbols: set[int]) -> list[list[int]]:
    """The graph of which of these symbols mentions which."""
    graph: list[list[int]] = [[]] * len(cfg.keys)
    for symbol in symbols:
        graph[symbol] = [*symbols.intersection(chain(*cfg.productions[symbol]))]
    return graph


def _still_stuck(cfg: Cfg, stuck: set[int], first: Iterable[int], given: bool = True) -> set[int]:
    """Those of `stuck` that derive no sentence even if all others do, and also `first` if it is `given`."""
    left = stuck.difference(first) if given else set(stuck)
    agenda = [*chain.from_iterable(cfg.users[symbol] for symbol in first)] if given else [*first]
    while agenda:
        symbol = agenda.pop()
        if symbol in left and any(map(left.isdisjoint, cfg.productions[symbol])):
            left.remove(symbol)
            agenda += left & cfg.users[symbol]
    return left


def _is_cut_short(cfg: Cfg, rule: int) -> bool:
    """Whether the text below a rule could not be read. It may be the alternative that is missing."""
    blocks = cfg.grammar.blocks
    below = (blocks.numbers[own] + 1 for own in cfg.definitions(rule) if cfg.grammar.owns(own))
    following = [block for number in below for block in blocks[number : number + 1] if block.problems]
    return any(not isinstance(block, Rule) or cfg.grammar.arrow not in block.text for block in following)


def text_after_the_end(analysis: Analysis) -> Iterator[Finding]:
    """The alternatives in which a token would have to follow the end of input."""
    cfg = analysis.cfg
    if not cfg.users[END]:
        return
    above = set(reached([END], cfg.users.__getitem__))
    ending = {symbol for symbol in _still_stuck(cfg, above, above, given=False) if analysis.productive[symbol]}
    users = {user for symbol in ending for user in cfg.users[symbol]}
    places = [
        (head, index, dot)
        for head in users
        for index, production in enumerate(cfg.productions[head])
        for dot in [next((dot for dot, symbol in enumerate(production[:-1]) if symbol in ending), None)]
        if dot is not None and not cfg.is_broken(head)
    ]
    if not places:
        return
    # The symbols that must read a token other than the end of input.
    reading = {symbol for symbol, nullable in enumerate(analysis.sets.nullable) if not nullable}
    reading = _still_stuck(cfg, reading, [END])
    for head, index, dot in places:
        production = cfg.productions[head][index]
        if (token := next((symbol for symbol in production[dot + 1 :] if symbol in reading), None)) is not None:
            last = (
                "the end of input"
                if production[dot] == END
                else f"{phrases.name(cfg, production[dot])}, which reads the end of input"
            )
            message = f"this alternative can never match: {phrases.name(cfg, token)} cannot come after {last}"
            rule = cfg.spell(cfg.owner(head))
            yield Finding("unproductive-rule", message, cfg.place(head, index), rule, ruling=Ruling("warning"))


def unreachable_rules(analysis: Analysis) -> Iterator[Finding]:
    cfg, grammar = analysis.cfg, analysis.grammar
    lost = analysis.unreachable
    # Text that could not even be read as a rule may hold the missing use.
    if not lost or any(not isinstance(block, Rule) for block in grammar.faulty):
        return
    symbols = {*lost, *(helper for rule in lost for helper in cfg.helpers_of(rule))}
    graph = _uses(cfg, symbols)
    groups = [set(group) for group in components(graph, lost)]
    roots = [group for group in groups if all(cfg.users[symbol] <= group for symbol in group)]
    starts = prose.listed([phrases.name(cfg, start) for start in cfg.start], "or", 2)
    ranks = {rule: rank for rank, rule in enumerate(lost)}
    firsts = sorted(min(ranks[rule] for rule in group if rule in ranks) for group in roots)
    for number, rule in enumerate(lost[rank] for rank in firsts):
        below = set(reached([rule], graph.__getitem__)) if number < _MOST_ROOTS else {rule}
        if cfg.definitions(rule)[0].broken:
            continue
        name, others = (
            phrases.name(cfg, rule),
            sorted((own for own in below if own in ranks and own != rule), key=ranks.__getitem__),
        )
        message = f"{name} is not used by any other rule, so the start rule {starts} never leads to it"
        if any(cfg.owner(user) != rule for user in cfg.users[rule]):
            message = f"{name} is used only by rules that the start rule {starts} does not lead to"
        if others:
            names = [phrases.name(cfg, other) for other in others[:5]] + [""] * (len(others) - 5)
            message += f"\nnote: nor does it lead to {prose.listed(names, 'or')}, which {name} uses"
        remedies: tuple[Remedy, ...] = ()
        if _is_likely_start(cfg, rule, below, len(lost)):
            remedies = (Remedy(f"Start at {cfg.spell(rule)}", f"%start {cfg.spell(rule)}"),)
            message += f"\nhelp: to start there instead, write `%start {cfg.spell(rule)}`"
        related = tuple(
            Related(f"{phrases.name(cfg, s)} is not reached either", cfg.place(s)) for s in others[:_MOST_RELATED]
        )
        yield Finding("unreachable-rule", message, cfg.place(rule), cfg.spell(rule), (), related, remedies, rule)


def _is_likely_start(cfg: Cfg, rule: int, below: set[int], lost: int) -> bool:
    """Whether an unused rule leads to the first rule, or to more rules than that does."""
    if not cfg.grammar.native or any(cfg.grammar.declared(Start)):
        return False
    # Any unused rule may lead to a recursive start rule by way of others, so that counts only for the last rule.
    users = (
        reached(cfg.start, cfg.users.__getitem__)
        if rule == cfg.rules[-1]
        else {u for s in cfg.start for u in cfg.users[s]}
    )
    leads_to_start = not below.isdisjoint(users)
    return leads_to_start or len(below.difference(cfg.helpers)) > len(cfg.rules) - lost
