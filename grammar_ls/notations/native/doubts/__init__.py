"""`ambiguous-notation`: where the reader had to guess, what it guessed, and how to settle it either way."""

from collections.abc import Sequence

from grammar_ls.grammar.grammar import Remark
from grammar_ls.grammar.model import Block
from grammar_ls.notations.native.dialect import DialectEvidence
from grammar_ls.notations.native.doubts import signs, skipped
from grammar_ls.notations.native.doubts.notation import notation_doubts
from grammar_ls.notations.native.doubts.reading import Reading
from grammar_ls.notations.native.doubts.suspicious import suspicious_doubts
from grammar_ls.notations.native.doubts.token_rules import token_rule_doubts


def doubts(evidence: DialectEvidence, blocks: Sequence[Block]) -> tuple[Remark, ...]:
    reading = Reading(evidence, blocks)
    if not evidence.names:
        return (*skipped.commented_rules(reading), *skipped.title(reading))
    found = [*skipped.title(reading), *signs.terminator(reading), *signs.unfinished(reading), *signs.empties(reading)]
    found += [*signs.comment_signs(reading), *signs.mixed_bars(reading)]
    specific = [*token_rule_doubts(reading)]
    if not evidence.declared_notation:
        specific += suspicious_doubts(reading, specific)
        found += [*notation_doubts(reading, specific), *signs.padded_quotes(reading), *skipped.unfenced(reading)]
        found += signs.operator_comments(reading)
    return (*found, *specific)
