"""A parse tree in its written forms."""

from collections.abc import Iterator

from grammar_ls.parsers.tree import Tree
from grammar_ls.views.escaping import printable

EMPTY = "ε"


def label(node: Tree) -> str:
    """The symbol, and what it matched if that is spelled otherwise: `num "42"`."""
    plain = node.text is None or node.text in (node.name, node.name[1:-1])
    return printable(node.name if plain else f'{node.name} "{node.text}"')


def _shown_children(node: Tree) -> list[Tree]:
    return node.children or ([Tree(EMPTY)] if node.choice else [])


def draw_tree(tree: Tree, most: int = 2_000) -> Iterator[str]:
    """One line a node. After `most` lines, a last one counts the rest."""
    stack = [(tree, "", "")]
    for _ in range(most):
        if not stack:
            return
        node, branch, indent = stack.pop()
        yield branch + label(node)
        last, inner = (indent + "└─ ", indent + "   "), (indent + "├─ ", indent + "│  ")
        stack += [(child, *(inner if at else last)) for at, child in enumerate(reversed(_shown_children(node)))]
    if stack:
        yield f"… cut after {most:,} lines; nodes left: {sum(1 for node, _, _ in stack for _ in node.walk()):,}"
