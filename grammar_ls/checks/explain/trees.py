"""The two trees of an ambiguous sentence, cut down to what a reader needs to see the difference."""

from collections.abc import Sequence
from itertools import islice

from grammar_ls.analysis.cfg import END, Cfg
from grammar_ls.analysis.explain.proofs import Ambiguity, Derivation
from grammar_ls.analysis.names import symbol_name
from grammar_ls.checks.finding import Node

_WHOLE = 16
"""Productions up to which trees are shown whole."""
_MOST_NODES = 60
_WORDS = 8


def sentence_text(words: Sequence[str], most: int) -> str:
    """A long one loses its middle."""
    return " ".join(words if len(words) <= most else [*words[: most // 3], "…", *words[most // 3 - most :]]) or "ε"


def marked_text(before: Sequence[str], after: Sequence[str], most: int) -> str:
    """An input with `•` at the place of a choice."""
    return " ".join([*[sentence_text(before, most)] * bool(before), "•", *[sentence_text(after, most)] * bool(after)])


class Subtree:
    def __init__(self, symbol: int, index: int | None, start: int) -> None:
        self.symbol, self.index, self.start, self.end = symbol, index, start, start
        self.children: list[Subtree] = []
        self.shape = 0
        """The same number in two subtrees that are alike, and stand over the same tokens."""


def is_small(proof: Ambiguity) -> bool:
    return max(map(len, proof.derivations)) <= _WHOLE


def outlines(cfg: Cfg, proof: Ambiguity) -> tuple[tuple[Node, ...], ...]:
    whole = is_small(proof)
    shapes: dict[tuple[object, ...], int] = {}
    grown = [grow(cfg, derivation, shapes) for derivation in (proof.derivations if whole else proof.core)]
    one, other = ({node.shape for node in nodes} for nodes, _ in grown)
    folded = set() if whole else one & other
    # Groups get nodes only if the trees look alike without them, and likewise alternatives get their numbers.
    for detail in range(3):
        found = tuple(_outline(cfg, nodes[0], tokens, folded, detail) for nodes, tokens in grown)
        if found[0] != found[1]:
            break
    return found


def grow(cfg: Cfg, derivation: Derivation, shapes: dict[tuple[object, ...], int]) -> tuple[list[Subtree], list[int]]:
    """The nodes, parents first, and the tokens."""
    choices = iter(derivation)
    nodes: list[Subtree] = []
    tokens: list[int] = []
    stack: list[tuple[int, list[Subtree]]] = [(derivation[0][0], [])]
    while stack:
        symbol, siblings = stack.pop()
        node = Subtree(symbol, None if cfg.is_terminal(symbol) else next(choices)[1], len(tokens))
        nodes.append(node)
        siblings.append(node)
        if node.index is not None:
            stack += [(child, node.children) for child in reversed(cfg.productions[symbol][node.index])]
        elif symbol != END:
            tokens.append(symbol)
            node.end += 1
    for node in reversed(nodes):
        node.end = node.children[-1].end if node.children else node.end
        key = (node.symbol, node.index, node.start, *(child.shape for child in node.children))
        node.shape = shapes.setdefault(key, len(shapes))
    return nodes, tokens


def _outline(cfg: Cfg, root: Subtree, tokens: list[int], folded: set[int], detail: int) -> tuple[Node, ...]:
    found: list[Node] = []
    stack = [(root, 0)]
    while stack and len(found) < _MOST_NODES:
        node, depth = stack.pop()
        name = symbol_name(cfg, node.symbol)
        if node.symbol in cfg.helpers and not detail:
            stack += [(child, depth) for child in reversed(node.children)]
        elif node.index is None:
            found.append(Node(depth, name))
        elif node.shape in folded and node.start < node.end:
            words = [*map(cfg.spell, islice(tokens, node.start, node.end))]
            found.append(Node(depth, name, sentence_text(words, _WORDS)))
        else:
            numbered = detail == 2 and len(cfg.productions[node.symbol]) > 1
            found.append(Node(depth, f"{name} (alternative {node.index + 1})" if numbered else name))
            if node.start == node.end and (node.shape in folded or not _has_shown_child(cfg, node, detail)):
                found.append(Node(depth + 1, "ε"))
            else:
                stack += [(child, depth + 1) for child in reversed(node.children)]
    return (*found, Node(1, "…")) if stack else tuple(found)


def _has_shown_child(cfg: Cfg, node: Subtree, detail: int) -> bool:
    inside = list(node.children)
    for child in inside:
        if detail or child.symbol not in cfg.helpers:
            return True
        inside += child.children
    return False
