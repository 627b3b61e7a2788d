"""Text that can be read, and that the file's own tool refuses all the same."""

from collections.abc import Iterator
from dataclasses import dataclass

from grammar_ls.grammar.declarations import Declaration
from grammar_ls.grammar.grammar import Grammar, Remark
from grammar_ls.grammar.model import Block, Place, Spanned


@dataclass(frozen=True)
class Refusal(Declaration):
    """A fault that one block shows by itself. Unlike a `Problem`, it leaves the block in the analysis."""

    message: str

    def meaning(self) -> tuple[object, ...]:
        return (type(self),)


def refusal(block: Block, part: Spanned, message: str) -> Remark:
    return Remark("syntax-error", message, Place.of(block, part))


def local_refusals(grammar: Grammar) -> Iterator[Remark]:
    """A block that cannot be read has its one problem only."""
    return (refusal(block, entry, entry.message) for block, entry in grammar.declared(Refusal) if not block.problems)
