"""Write the lists and empty alternatives of a BNF grammar as loops and options."""

from collections import Counter

from grammar_ls.grammar.model import Alternative, Group, Item, Symbol, mentions
from grammar_ls.rewrites.convert.rules import Choice, Rules, group, sequence, symbol

_LONGEST_CHAIN = 8
"""Rules that are inlined into one another, which bounds how deeply groups nest."""


def with_loops(rules: Rules, untouched: set[str], named: set[str]) -> Rules:
    """A rule that becomes one loop or option is also inlined if it has one use, unless it is among the `named`."""
    rules = {name: own if name in untouched else _folded(symbol(name), own) for name, own in rules.items()}
    uses = Counter(mention.text for own in rules.values() for mention in mentions(own))
    inlined = {
        name: own[0].items[0]
        for name, own in rules.items()
        if uses[name] == len(own) == len(own[0].items) == 1 and isinstance(own[0].items[0], Group) and name not in named
    }
    gone: set[str] = set()

    def filled(choice: Choice, depth: int) -> Choice:
        return tuple(own._replace(items=tuple(item_filled(item, depth) for item in own.items)) for own in choice)

    def item_filled(item: Item, depth: int) -> Item:
        if isinstance(item, Symbol) and item.text in inlined and depth < _LONGEST_CHAIN:
            gone.add(item.text)
            return item_filled(inlined[item.text], depth + 1)
        return item._replace(alternatives=filled(item.alternatives, depth)) if isinstance(item, Group) else item

    rules |= {name: filled(own, 0) for name, own in rules.items() if name not in inlined and name not in untouched}
    return {name: own for name, own in rules.items() if name not in gone}


def _folded(name: Symbol, choice: Choice) -> Choice:
    left = [sequence(*own.items[1:]) for own in choice if own.items[:1] == (name,)]
    right = [sequence(*own.items[:-1]) for own in choice if own.items[-1:] == (name,)]
    bases = [own for own in choice if name not in own.items[:1] + own.items[-1:]]
    # Recursion at both ends makes an operator rule, which is clearer as it stands.
    if not bases or (left and right) or any(own.prec for own in choice):
        return choice
    if left:
        if len(bases) == 1 and left == bases:
            return (sequence(group(left, "+")),)
        return (sequence(*_as_items(bases), group(left, "*")),)
    if right and bases == [sequence()]:
        return (sequence(group(right, "*")),)
    if len(right) == 1 == len(bases) and right[0].items[: len(element := bases[0].items)] == element:
        separator = right[0].items[len(element) :]
        return (
            sequence(*element, group([sequence(*separator, *element)], "*"))
            if separator
            else sequence(group(bases, "+")),
        )
    return (sequence(*_as_items(list(choice))),) if sequence() in choice and len(choice) > 1 else choice


def _as_items(choice: list[Alternative]) -> tuple[Item, ...]:
    filled = [own for own in choice if own.items]
    if len(filled) < len(choice):
        return (group(filled, "?"),) if filled else ()
    return choice[0].items if len(choice) == 1 else (group(choice),)
