"""Parse trees. They are as deep as the input is long, so nothing recurses over one."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from grammar_ls.analysis.cfg import END, UNKNOWN, Cfg, Choice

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
    error: bool = False
    """An error node holds the tokens that recovery skipped, or stands for a symbol that it took to be missing."""
    missing: str = ""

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


def repaired_tree(cfg: Cfg, start: int, derivation: list[Choice], tokens: list[tuple[int, str]]) -> Tree:
    """As `build_tree`, for a derivation with the marks of error recovery. `tokens` are terminals with their texts."""
    marks, position, top = derivation[::-1], 0, list[Tree]()

    def skip(count: int) -> Tree:
        nonlocal position
        skipped, position = tokens[position : position + count], position + count
        leaves = [Tree(text if symbol == UNKNOWN else cfg.spell(symbol), text=text) for symbol, text in skipped]
        return Tree("error", children=leaves, error=True)

    # A negative symbol stands for so many skipped tokens.
    stack = [(start, top)]
    while stack:
        symbol, siblings = stack.pop()
        if symbol < 0:
            siblings.append(skip(-symbol))
            continue
        if cfg.productions[symbol] and symbol not in cfg.helpers:
            siblings.append(node := Tree(cfg.spell(symbol)))
            siblings = node.children
            while marks[-1][0] == TRAILING:
                stack.append((-marks.pop()[1], siblings))
        count = 0
        while marks[-1:] == [(SKIPPED, position + count)]:
            marks.pop()
            count += 1
        siblings += [skip(count)] if count else []
        if symbol == END:
            siblings.append(Tree(cfg.spell(END)))
        elif marks[-1:] == [(MISSING, position)]:
            marks.pop()
            siblings.append(Tree("error", error=True, missing=cfg.spell(symbol)))
        elif cfg.is_terminal(symbol):
            siblings.append(Tree(cfg.spell(symbol), text=tokens[position][1]))
            position += 1
        else:
            choice = marks.pop()
            if symbol not in cfg.helpers:
                node.choice = choice
            stack += [(child, siblings) for child in reversed(cfg.productions[symbol][choice[1]])]
    return top[0]
