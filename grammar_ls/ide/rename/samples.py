"""Keep `%accept` and `%reject` lines true when a terminal that they spell by its name gets another."""

from grammar_ls import limits
from grammar_ls.analysis.cfg import Cfg
from grammar_ls.budget import Budget, OutOfSteps
from grammar_ls.grammar.declarations import Sample
from grammar_ls.grammar.model import Block
from grammar_ls.parsers.lexing.scanner import scanner_of
from grammar_ls.parsers.result import CannotRun
from grammar_ls.text.edits import Edit, apply_edits


class SampleChanged(Exception):
    """The new name would make other tokens of a sample."""

    def __init__(self, block: Block) -> None:
        self.block = block


def rename_in_samples(cfg: Cfg, old: str, new: str) -> list[Edit]:
    grammar, terminal = cfg.grammar, cfg.numbers.get(old)
    samples = [*grammar.declared(Sample)]
    if not samples or terminal is None or grammar.tokens.get(old) or old in grammar.lexical:
        return []
    try:
        before = scanner_of(cfg)
    except CannotRun:
        return []
    after = before.respelled(terminal, new)
    found = []
    for block, sample in samples:
        text = sample.text
        try:
            tokens = before.scan(text, Budget(limits.SAMPLE_STEPS))
            starts = [at for symbol, word, at, *_ in tokens if symbol == terminal and word == old]
            # Spaces are added only where the plain replacement would run into its neighbours.
            for space in ("", " "):
                edits = [_replacement(text, at, at + len(old), new, space) for at in starts]
                again = after.scan(apply_edits(text, edits), Budget(limits.SAMPLE_STEPS))
                if [token.symbol for token in again] == [token.symbol for token in tokens]:
                    break
            else:
                raise SampleChanged(block)
        except OutOfSteps:
            raise SampleChanged(block) from None
        offset = grammar.offset(block) + sample.start
        found += [Edit(offset + start, offset + end, name) for start, end, name in edits]
    return found


def _replacement(text: str, start: int, end: int, name: str, space: str) -> Edit:
    return Edit(
        start, end, space * bool(text[start - 1 : start].strip()) + name + space * bool(text[end : end + 1].strip())
    )
