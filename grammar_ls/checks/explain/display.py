"""Explanations as text for a terminal and for a hover."""

from itertools import islice, zip_longest

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.cfg import END
from grammar_ls.analysis.sentences.shortest import NO_SENTENCE, shortest_of
from grammar_ls.checks.finding import Explanation, Node, Reason
from grammar_ls.parsers.tree import Tree
from grammar_ls.parsers.tree_forms import draw_tree
from grammar_ls.text.characters import cells
from grammar_ls.text.escaping import printable
from grammar_ls.text.markup import Markup

_WIDTH = 100
"""Columns up to which two trees stand side by side."""
_WORDS = 40
_NODES = 100_000


def tree_lines(explanation: Explanation) -> list[str]:
    """The two trees, side by side if they fit."""
    if not explanation.trees:
        return []
    one, other = (list(draw_tree(_tree(outline))) for outline in explanation.trees)
    column = max(map(cells, one)) + 4
    if column + max(map(cells, other)) > _WIDTH:
        return [*one, "", *other]
    return [_padded(left, column, right) for left, right in zip_longest(one, other, fillvalue="")]


def _tree(outline: tuple[Node, ...]) -> Tree:
    path: list[Tree] = []
    for depth, name, text in outline:
        path[depth:] = [Tree(name if text is None else f"{name} ⇒ {text}")]
        if depth:
            path[depth - 1].children.append(path[depth])
    return path[0]


def _padded(left: str, column: int, right: str) -> str:
    return (left + " " * (column - cells(left)) + right).rstrip()


def chain_lines(reason: Reason) -> list[str]:
    """Each constraint beside its production."""
    rows = [(printable(constraint), printable(origin)) for constraint, origin in reason.chain]
    column = min(max((cells(left) for left, _ in rows), default=0), _WIDTH // 2)
    return [_padded(left, column, f"   {right}") for left, right in rows]


def why_text(explanation: Explanation, markup: Markup) -> str:
    """What a hover adds to a message: why the token is in its sets. The related places cover a chain of one step."""
    reasons = (reason for reason in explanation.reasons if len(reason.chain) > 1)
    return "\n\n".join(f"Why {markup.code(own.claim)}:\n{markup.block(chain_lines(own))}" for own in reasons)


def shortest_text(analysis: Analysis, rule: int) -> str | None:
    """A shortest sentence of a rule, cut if it is long. None if it has none."""
    cfg, shortest = analysis.cfg, shortest_of(analysis.sets, rule)
    if shortest.lengths[rule] == NO_SENTENCE:
        return None
    nodes = islice(shortest.walk([rule], empty=False), _NODES)
    tokens = list(islice(filter(cfg.is_terminal, nodes), _WORDS))
    cut = sum(token != END for token in tokens) < shortest.length([rule])
    return " ".join([*map(cfg.spell, tokens), *["…"] * cut]) or "ε"
