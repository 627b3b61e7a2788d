"""A parse tree in its written forms."""

import re
from collections.abc import Iterator

from grammar_ls import limits
from grammar_ls.analysis.cfg import Cfg
from grammar_ls.parsers.tree import Tree
from grammar_ls.text.characters import truncated
from grammar_ls.text.columns import aligned
from grammar_ls.text.escaping import dot_text, printable

EMPTY = "ε"
_COLUMN = 60
"""Characters of a label in a table, whose every row is as wide as its widest."""


def label(node: Tree) -> str:
    """The symbol, and what it matched if that is spelled otherwise: `num "42"`."""
    if node.missing:
        return printable(f"error: missing {node.missing}")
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


def leftmost_derivation(tree: Tree) -> tuple[list[list[str]], bool]:
    """The sentential forms, and whether there are more. A rule's groups and loops are expanded with it."""
    forms, done, stack = [[tree.name]], [], [tree]
    room = limits.DERIVATION_SYMBOLS
    while stack:
        node = stack.pop()
        if not node.choice:
            done.append(node.name)
            continue
        stack += reversed(node.children)
        room -= len(done) + len(stack)
        if room < 0 or len(forms) == limits.TRACE_STEPS:
            return forms, True
        forms.append([*done, *(rest.name for rest in reversed(stack))])
    return forms, False


def sibling_table(tree: Tree) -> Iterator[str]:
    """Nodes count from 1, level by level, and 0 is none."""
    rows = [(tree, 0, 0)]
    for index, (node, _, _) in enumerate(rows, 1):
        children = _shown_children(node)
        last = len(rows) + len(children)
        rows += [(child, index, at + 1 if at < last else 0) for at, child in enumerate(children, len(rows) + 1)]
    cells = [
        (str(at), truncated(label(node), _COLUMN), str(parent), str(right))
        for at, (node, parent, right) in enumerate(rows, 1)
    ]
    return aligned([("index", "symbol", "parent", "right sibling"), *cells])


def tree_mermaid(tree: Tree) -> Iterator[str]:
    yield "graph TD"
    for number, node, parent in _numbered(tree):
        text = re.sub(r"[^\w +=/]|\b_|_\b", lambda sign: f"#{ord(sign[0])};", label(node))
        shape = f'["{text}"]' if node.choice else f'(["{text}"])'
        yield f"  n{parent} --> n{number}{shape}" if number else f"  n{number}{shape}"


def tree_dot(tree: Tree) -> Iterator[str]:
    yield "digraph tree {"
    yield "  graph [ordering=out]"
    yield "  node [shape=plaintext]"
    yield "  edge [arrowhead=none]"
    for number, node, parent in _numbered(tree):
        yield f'  {number} [label="{dot_text(label(node))}"{"" if node.choice else ", shape=box, style=rounded"}]'
        if number:
            yield f"  {parent} -> {number}"
    yield "}"


def tree_json(tree: Tree, cfg: Cfg) -> Iterator[dict[str, object]]:
    """The root first. Children are indices into this list, since JSON readers refuse deep nesting."""
    indices = {node: index for index, (node, _) in enumerate(tree.walk())}
    for node in indices:
        if node.choice:
            children = [indices[child] for child in node.children]
            yield {"symbol": node.name, "production": cfg.production_numbers[node.choice], "children": children}
        elif node.error or node.children:
            marks = {"error": True} | ({"missing": node.missing} if node.missing else {}) if node.error else {}
            yield {"symbol": node.name, **marks, "children": [indices[child] for child in node.children]}
        else:
            yield {"symbol": node.name, "text": node.text or ""}


def _numbered(tree: Tree) -> Iterator[tuple[int, Tree, int]]:
    """Each node that is drawn, with its number and its parent's."""
    stack, number = [(tree, 0)], 0
    while stack:
        node, parent = stack.pop()
        yield number, node, parent
        stack += [(child, number) for child in reversed(_shown_children(node))]
        number += 1
