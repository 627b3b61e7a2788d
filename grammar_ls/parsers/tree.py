"""Parse trees. They are as deep as the input is long, so nothing recurses over one."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from grammar_ls.analysis.cfg import END, Cfg
from grammar_ls.analysis.decisions import forms

Choice = forms.Choice

MISSING, SKIPPED, TRAILING = -1, -2, -3
"""What error recovery puts into a derivation. `(MISSING, position)` stands for the next symbol, and
`(SKIPPED, position)` for a token before it. `(TRAILING, count)` ends the next rule's node with so many skipped tokens.
"""


@dataclass(slots=True, eq=False, repr=False)
class Tree:
    name: str
    """The symbol as the file spells it."""
    choice: Choice | None = None
    """None in a leaf: a terminal, or a nonterminal that is not expanded yet."""
    text: str | None = None
    """What a terminal matched, where there was an input."""
    children: "list[Tree]" = field(default_factory=list)

    def walk(self) -> "Iterator[tuple[Tree, int]]":
        """Each node with its depth, parents first and from left to right."""
        stack = [(self, 0)]
        while stack:
            node, depth = stack.pop()
            yield node, depth
            stack += [(child, depth + 1) for child in reversed(node.children)]


def build_tree(
    cfg: Cfg, start: int, derivation: Iterable[Choice], texts: Iterable[str] = (), groups: bool = False
) -> Tree:
    """The tree of a leftmost derivation, which may stop early. `texts` are those of the input's tokens.

    What a group, option or loop matched hangs directly under its rule. With `groups` it gets a node of its own,
    named by its source text: two derivations of `a* a*` differ only there.
    """
    choices, words = iter(derivation), iter(texts)
    top: list[Tree] = []
    stack = [(start, top)]
    while stack:
        symbol, siblings = stack.pop()
        if cfg.is_terminal(symbol):
            siblings.append(Tree(cfg.spell(symbol), text=None if symbol == END else next(words, None)))
            continue
        choice = next(choices, None)
        if choice is None or groups or symbol not in cfg.helpers:
            siblings.append(Tree(cfg.spell(symbol), choice))
            siblings = siblings[-1].children
        if choice is None:
            words = iter(())
        else:
            assert choice[0] == symbol
            stack += [(child, siblings) for child in reversed(cfg.productions[symbol][choice[1]])]
    return top[0]
