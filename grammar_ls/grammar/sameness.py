"""Whether two texts are read as the same rules, wherever their parts stand."""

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
        if other is None or _meaning(block, lambda key: new if key == old else key) != _meaning(other, str):
            return block
    same_notation = before.notation == after.notation or (before.native and after.native)
    return None if same_notation and len(before.blocks) == len(after.blocks) else before.blocks[-1]


def _meaning(block: Block, keys: _Keys) -> object:
    declared = [
        (entry.symbol and keys(entry.symbol.key), entry.accepts if isinstance(entry, Sample) else entry.meaning())
        for entry in block.declarations
    ]
    rule = isinstance(block, Rule) and (keys(block.name.key), shape(block.alternatives, keys))
    return declared, rule, len(block.problems), len(block.comments)


def shape(alternatives: tuple[Alternative, ...], keys: _Keys = str) -> object:
    """A right-hand side without its places and spellings. `keys` renames its symbols."""
    return [
        ([_item(item, keys) for item in one.items], len(one.extras), one.prec and keys(one.prec.key))
        for one in alternatives
    ]


def _item(item: Item, keys: _Keys) -> object:
    """A symbol is the same as the set that holds only it."""
    if isinstance(item, Symbol):
        return False, [keys(item.key)]
    if isinstance(item, Group):
        return item.repeat, shape(item.alternatives, keys)
    return item.negated, [keys(member.key) for member in item.members]
