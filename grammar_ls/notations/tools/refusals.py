"""Text that can be read, and that the file's own tool refuses all the same."""

from dataclasses import dataclass

from grammar_ls.grammar.declarations import Declaration
from grammar_ls.grammar.grammar import Remark
from grammar_ls.grammar.model import Block, Place, Symbol


@dataclass(frozen=True)
class Refusal(Declaration):
    """A fault that one block shows by itself. Unlike a `Problem`, it leaves the block in the analysis."""

    message: str

    def meaning(self) -> tuple[object, ...]:
        return (type(self),)


def refusal(block: Block, part: Symbol | Declaration, message: str) -> Remark:
    return Remark("syntax-error", message, Place(block, part.start, part.end))
