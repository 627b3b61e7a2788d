"""What Coco/R refuses about the names of a file."""

from collections.abc import Iterator

from grammar_ls.grammar.grammar import Grammar, Remark
from grammar_ls.grammar.model import Block, Place, mentions
from grammar_ls.notations.coco.declarations import Attributed, CharacterSet, EndName, GoalName, SetName, TokenBody, Weak
from grammar_ls.notations.tools.refusals import refusal


def refusals(grammar: Grammar) -> Iterator[Remark]:
    yield from _frame(grammar)
    yield from _defined_twice(grammar)
    for block, weak in grammar.declared(Weak):
        if weak.symbol.key in grammar.rules:
            yield refusal(block, weak.symbol, f"`{weak.symbol.text}` is a rule, and only a terminal can be `WEAK`")
    if not grammar.faulty:
        yield from _undefined_sets(grammar)
        yield from _attributes(grammar)


def _frame(grammar: Grammar) -> Iterator[Remark]:
    """The grammar is opened and closed by one name, which has a production."""
    block, goal = next(grammar.declared(GoalName), (None, None))
    if not (block and goal):
        if not grammar.faulty and (first := next((own for own in grammar.blocks if own.text.strip()), None)):
            start = len(first.text) - len(first.text.lstrip())
            yield Remark("syntax-error", "expected `COMPILER` and the grammar's name", Place(first, start, start + 1))
        return
    name, ends = goal.symbol.text, [*grammar.declared(EndName)]
    for holder, end in ends:
        if end.symbol.text != name:
            yield refusal(holder, end.symbol, f"expected `END {name}.`, as the grammar is called `{name}`")
    if grammar.faulty:
        return
    if name not in grammar.rules:
        yield refusal(block, goal.symbol, f"`{name}` has no production, and Coco/R starts at the grammar's name")
    elif not ends:
        yield refusal(block, goal.symbol, f"expected `END {name}.` after the productions")


def _defined_twice(grammar: Grammar) -> Iterator[Remark]:
    kinds: dict[str, str] = {}
    names = [(block, entry.symbol, "token") for block, entry in grammar.declared(TokenBody)]
    for block, symbol, kind in [*names, *((rule, rule.name, "production") for rule in grammar.definitions)]:
        if symbol.key in kinds:
            yield refusal(block, symbol, f"`{symbol.text}` is already a {kinds[symbol.key]}")
        kinds.setdefault(symbol.key, kind)


def _undefined_sets(grammar: Grammar) -> Iterator[Remark]:
    known: set[str] = set()
    for block, entry in grammar.declared(CharacterSet, SetName):
        if isinstance(entry, SetName) and entry.name not in known:
            yield refusal(block, entry, f"`{entry.name}` is not a set that `CHARACTERS` has defined above")
        elif isinstance(entry, CharacterSet) and entry.name in known:
            yield refusal(block, entry, f"`{entry.name}` is already a set of characters")
        known.add(entry.name)


def _attributes(grammar: Grammar) -> Iterator[Remark]:
    """A rule gets attributes wherever it is used, or nowhere."""
    given: set[tuple[Block, int]] = {(block, entry.start) for block, entry in grammar.declared(Attributed)}
    takes = {rule.name.key: (rule, rule.name.start) in given for rule in grammar.definitions}
    for rule in grammar.definitions if given else ():
        for symbol in mentions(rule.alternatives):
            if symbol.key in takes and takes[symbol.key] != ((rule, symbol.start) in given):
                fault = "needs its attributes in `< >` here" if takes[symbol.key] else "takes no attributes"
                yield refusal(rule, symbol, f"`{symbol.text}` {fault}")
