"""Counted repetition, as in Lark's `x ~ 2..4` and LLgen's `[ x ]*3`."""

from grammar_ls.grammar.model import Item
from grammar_ls.notations.tools.reader import Reader, Sequence
from grammar_ls.notations.tools.scanning import Token


def counted(reader: Reader, sequence: Sequence, item: Item, least: int, most: int) -> Item:
    """`item` under the count that was just taken, as the nearest option or loop. That has the same sets."""
    sequence.extra("repeat count", Token("", item.end, reader.end))
    if most <= 1:
        return item if least else reader.repeated(item, "?")
    loop = reader.repeated(item, "+" if least else "*")
    # A parser that counts to a fixed number has nothing to choose.
    return loop._replace(resolved=True) if least == most else loop
