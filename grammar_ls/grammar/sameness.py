"""Whether two files are the same grammar but for one name."""

from collections.abc import Callable

from grammar_ls.grammar.declarations import Sample
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Alternative, Block, Group, Item, Rule, Symbol

_Keys = Callable[[str], str]


def first_difference(before: Grammar, after: Grammar, old: str, new: str) -> Block | None:
    """The first block of `before` that `after` does not match, once the key `old` is taken for `new`."""
    for number, block in enumerate(before.blocks):
        other = after.blocks[number] if number < len(after.blocks) else None
        if other is block:
            continue
        if other is None or _shape(block, lambda key: new if key == old else key) != _shape(other, str):
            return block
    same_notation = before.notation == after.notation or (before.native and after.native)
    return None if same_notation and len(before.blocks) == len(after.blocks) else before.blocks[-1]


def _shape(block: Block, keys: _Keys) -> object:
    declared = [
        (entry.symbol and keys(entry.symbol.key), entry.accepts if isinstance(entry, Sample) else entry.meaning())
        for entry in block.declarations
    ]
    rule = isinstance(block, Rule) and (keys(block.name.key), _choice(block.alternatives, keys))
    return declared, rule, len(block.problems), len(block.comments)


def _choice(alternatives: tuple[Alternative, ...], keys: _Keys) -> object:
    return [
        ([_item(item, keys) for item in one.items], len(one.extras), one.prec and keys(one.prec.key))
        for one in alternatives
    ]


def _item(item: Item, keys: _Keys) -> object:
    if isinstance(item, Symbol):
        return keys(item.key)
    if isinstance(item, Group):
        return item.repeat, _choice(item.alternatives, keys)
    return item.negated, [keys(member.key) for member in item.members]
