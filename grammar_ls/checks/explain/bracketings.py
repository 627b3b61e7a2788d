"""The two trees of an ambiguous sentence in brief: the sentence twice, with brackets only where the trees differ."""

from itertools import groupby
from operator import itemgetter

from grammar_ls.analysis.cfg import Cfg
from grammar_ls.analysis.explain.proofs import Ambiguity
from grammar_ls.checks.explain.trees import Subtree, grow, sentence_text
from grammar_ls.checks.phrases import as_input
from grammar_ls.text.characters import abridged

_MOST_BRACKETS = 2
_RUN = 7
"""Tokens that are shown between two brackets. A longer run loses its middle."""

_Phrase = tuple[int, int, str, int]
"""The first token of a subtree, the one after its last, and if it needs a label, that and its symbol."""


def bracketings(cfg: Cfg, proof: Ambiguity) -> tuple[str, str] | None:
    """Such as `[n + n] + n` and `n + [n + n]`. None if the part that differs is empty, or is written twice."""
    (one, tokens), (other, _) = (grow(cfg, derivation, {}) for derivation in proof.core)
    words = as_input(cfg, tokens)
    for detail in range(3 if words else 0):
        left, right = (_phrases(cfg, nodes, detail) for nodes in (one, other))
        only = [[phrase for phrase in own if phrase not in others] for own, others in ((left, right), (right, left))]
        if all(only) or (any(only) and detail):
            # Of a chain of rules over the same tokens, the outermost is enough.
            shown = [[next(chain) for _, chain in groupby(own, itemgetter(0, 1))][:_MOST_BRACKETS] for own in only]
            cuts = sorted({0, len(words), *(edge for phrases in shown for phrase in phrases for edge in phrase[:2])})
            text = "".join([*words, *(label for phrases in shown for _, _, label, _ in phrases)])
            brackets = "⟦⟧" if "[" in text or "]" in text else "[]"
            first, second = (_bracketed(words, cuts, phrases, brackets) for phrases in shown)
            return None if first == second else (first, second)
    return None


def _phrases(cfg: Cfg, nodes: list[Subtree], detail: int) -> dict[_Phrase, None]:
    """Bare brackets tell most trees apart. Others need the names of their rules, and a few those of their groups."""
    inner = [node for node in nodes if node.index is not None and (detail == 2 or node.symbol not in cfg.helpers)]
    if not detail:
        return {(node.start, node.end, "", 0): None for node in inner if node.end - node.start > 1}
    return {(node.start, node.end, f"{abridged(cfg.spell(node.symbol), 24)}: ", node.symbol): None for node in inner}


def _bracketed(words: list[str], cuts: list[int], phrases: list[_Phrase], brackets: str) -> str:
    """`phrases` come parents first. Both readings are cut at the same places, so that they show the same tokens."""
    pieces = []
    for at, end in zip(cuts, [*cuts[1:], None], strict=True):
        pieces += [f"{brackets[0]}{label}ε{brackets[1]}" for *edges, label, _ in phrases if edges == [at, at]]
        if end is not None:
            opening = "".join(brackets[0] + label for start, stop, label, _ in phrases if start == at < stop)
            closing = brackets[1] * sum(start < end == stop for start, stop, *_ in phrases)
            pieces.append(opening + sentence_text(words[at:end], _RUN) + closing)
    return " ".join(pieces)
