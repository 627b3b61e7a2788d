"""What all doubts need: places in the file as it was read, and the remark itself."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from grammar_ls.grammar.grammar import Remark, Remedy
from grammar_ls.grammar.model import Block, Place, Rule, Symbol
from grammar_ls.notations.native.dialect import DialectEvidence, Found
from grammar_ls.notations.native.statements import Statement


class Reading(NamedTuple):
    """A file as it was read, for those who word the doubts about it."""

    evidence: DialectEvidence
    blocks: Sequence[Block]

    def block(self, statement: Statement) -> Block:
        return self.blocks[self.evidence.statements.numbers[statement]]

    def place(self, statement: Statement, token: Symbol) -> Place:
        return Place(self.block(statement), token.start, token.end)

    def every(self, text: str) -> Iterator[Place]:
        """Where the rules hold this token."""
        return (self.place(s, token) for s in self.evidence.intact_rules for token in s.tokens if token.text == text)

    def quote(self, text: str) -> Remedy:
        changes = tuple((at, f'"{text}"') for at in self.every(text))
        return Remedy(f'Read {text} as a terminal: write "{text}"', "", changes)

    def doubt(self, message: str, found: Found, *remedies: Remedy) -> Remark:
        """It stands at the first place that was found, and puts all their rules in doubt."""
        return Remark("ambiguous-notation", message, self.place(*found[0]), remedies, _names(s for s, _ in found))

    def is_only_base_case(self, statement: Statement, anywhere: bool) -> bool:
        """Whether all alternatives of a rule but one are recursive: at an end, or `anywhere`."""
        name = statement.name.key if statement.name else ""
        rules = [block for block in map(self.block, self.evidence.names[name]) if isinstance(block, Rule)]
        bodies = [alternative.items for rule in rules for alternative in rule.alternatives]
        looked_at = (items if anywhere else items[:1] + items[-1:] for items in bodies)
        recursive = sum(any(isinstance(item, Symbol) and item.key == name for item in items) for items in looked_at)
        others = len(bodies) - recursive if anywhere else sum(len(items) < 2 for items in bodies)
        return bool(recursive) and others == 1


def _names(statements: Iterable[Statement]) -> frozenset[str]:
    return frozenset(statement.name.key for statement in statements if statement.name)
