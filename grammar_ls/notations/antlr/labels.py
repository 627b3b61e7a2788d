"""The labels of a rule: `x=ID` on an item, and ANTLR 4's `# Name` on an alternative."""

import re
from collections.abc import Iterator

from grammar_ls.grammar.model import Alternative, Block, Extra, Rule, Symbol, all_alternatives

_FIRST_WORD, _LAST_WORD = re.compile(r"\w+"), re.compile(r"\w+\Z")


def extras_in(alternatives: tuple[Alternative, ...]) -> Iterator[Extra]:
    return (extra for alternative in all_alternatives(alternatives) for extra in alternative.extras)


def item_labels(block: Block) -> list[Symbol]:
    return _labels(block, _FIRST_WORD, on_alternative=False) if "=" in block.text else []


def alternative_labels(block: Block) -> list[Symbol]:
    return _labels(block, _LAST_WORD, on_alternative=True) if "#" in block.text else []


def _labels(block: Block, word: re.Pattern[str], on_alternative: bool) -> list[Symbol]:
    extras = extras_in(block.alternatives) if isinstance(block, Rule) else ()
    spans = (
        (start, end) for kind, start, end in extras if kind == "label" and (block.text[start] == "#") == on_alternative
    )
    return [Symbol(name[0], name[0], *name.span()) for span in spans if (name := word.search(block.text, *span))]
