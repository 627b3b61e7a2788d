"""Doubts about a rule that is a regular expression, but is not read as one."""

from collections.abc import Iterator

from grammar_ls.grammar.grammar import Remark, Remedy
from grammar_ls.grammar.model import Place
from grammar_ls.notations.native.doubts.reading import Reading
from grammar_ls.notations.native.token_patterns import token_pattern
from grammar_ls.text.characters import abridged


def token_rule_doubts(reading: Reading) -> Iterator[Remark]:
    evidence = reading.evidence
    for rule, body in evidence.showing("spelling"):
        assert rule.name
        block, clues = reading.block(rule), rule.clues
        if evidence.notation == "ebnf":
            is_misread = "bare" in clues
        else:
            is_misread = any(token.text in "*+?(\\/" for token in rule.bnf_tokens())
        uses_rules = any(token.key in evidence.names for token in rule.tokens)
        if not (is_misread or block.problems) or uses_rules or len(evidence.names[rule.name.key]) > 1:
            continue
        line = f"%token {rule.name.text} /{token_pattern(body.text)}/"
        message = (
            f"`{rule.name.text}` looks like the pattern of a token, but its signs are read as terminals\n"
            f"help: write `{abridged(line, 100)}` instead"
        )
        end = max([body.end, *(token.end for token in rule.tokens)])
        yield reading.doubt(message, [(rule, body)], Remedy("Turn into a token", "", ((Place(block, 0, end), line),)))
