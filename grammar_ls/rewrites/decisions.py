"""The edits that state one decision. Each raises `Refused` where it would not help."""

from collections.abc import Iterable

from grammar_ls import limits
from grammar_ls.analysis.decisions.decisions import decisions_of
from grammar_ls.analysis.decisions.patterns import DANGLING_ELSE, conflict_pattern
from grammar_ls.analysis.ll.conflicts import FIRST_FOLLOW
from grammar_ls.analysis.token_rules import token_rules
from grammar_ls.budget import Budget
from grammar_ls.document import Document
from grammar_ls.grammar.declarations import Backtrack, Greedy, Lexical
from grammar_ls.rewrites.directives import add_directive
from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.fix import written
from grammar_ls.rewrites.precedence.lines import declare_levels
from grammar_ls.rewrites.protections import Protections
from grammar_ls.rewrites.refusal import Refused, TooLarge
from grammar_ls.rewrites.result import Fixed
from grammar_ls.rewrites.transforms.left_factor import factor_dangling_else


def declare_precedence(document: Document, key: str) -> Fixed:
    """`key` is an operator rule or one of its helpers."""
    rule = decisions_of(document.analysis).operator_rule(document.analysis.cfg.numbers[key])
    if not rule or not rule.missing:
        raise Refused(f"{Protections(document).name(key)} has no operator that lacks a level")
    return declare_levels(document, [rule])


def bind_to_nearest(document: Document, key: str, epsilon: str = "ε") -> Fixed:
    """Factor a dangling else if it is not factored yet, and make it greedy."""
    draft = Draft(document, Budget(limits.REWRITE_STEPS, TooLarge), epsilon)
    factor_dangling_else(draft, key)
    draft.finish()
    decisions, cfg, tokens = decisions_of(draft.analysis), draft.analysis.cfg, 0
    for conflict in (own for rule in (key, *draft.added) for own in draft.conflicts(rule) if own.kind == FIRST_FOLLOW):
        pattern = conflict_pattern(decisions, conflict)
        if (pattern and pattern.kind == DANGLING_ELSE) or cfg.keys[cfg.owner(conflict.symbol)] in draft.added:
            tokens |= conflict.tokens
    fixed = written(draft)
    fixed = fixed.then(document, go_on(fixed.document, [cfg.keys[token] for token in cfg.members(tokens)]))
    if not fixed.edits:
        raise Refused(f"{draft.name(key)} has no dangling else that can be factored")
    return fixed


def go_on(document: Document, tokens: Iterable[str]) -> Fixed:
    return add_directive(document, Greedy, tokens, "added `%greedy`, so that the nearest construct takes {}")


def try_each_alternative(document: Document, *keys: str) -> Fixed:
    return add_directive(document, Backtrack, keys, "added `%backtrack`, so that each way is tried in {}")


def mark_lexical(document: Document) -> Fixed:
    cfg, protections = document.analysis.cfg, Protections(document)
    if not (keys := [cfg.keys[rule] for rule in token_rules(document.analysis).tokens]):
        raise Refused("no rule was found that spells a token")
    for key in keys:
        protections.check_reading(key)
    return add_directive(document, Lexical, keys, "marked {} with `%lexical`, to be read by the scanner")
