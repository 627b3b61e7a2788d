"""Add the closing bracket, quote or terminator that a rule lacks."""

import re
from collections.abc import Iterator
from functools import partial

from grammar_ls.document import Document
from grammar_ls.grammar.model import Rule
from grammar_ls.ide.actions.action import Action, Change, Offer, Rank
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.text.edits import Edit, apply_edits

_CLOSING = {"(": ")", "[": "]", "{": "}", '"': '"', "'": "'"}
_MOST_PLACES = 8
"""Places at which the closing sign is tried."""


def offers(context: Context) -> Iterator[Offer]:
    terminator = context.grammar.terminator
    for finding in context.findings_of("syntax-error"):
        rule, start, end = finding.place
        if not isinstance(rule, Rule):
            continue
        if sign := _CLOSING.get(rule.text[start : start + 1]):
            places = _places(rule, start, sign, terminator)
            yield Offer(
                f"Add the missing `{sign}`", partial(_closed, context.document, rule, sign, places), (finding,), sign
            )
        elif terminator and end == rule.end and not rule.text[:end].endswith(terminator):
            make = partial(_closed, context.document, rule, terminator, [end])
            yield Offer(f"End the rule with `{terminator}`", make, (finding,), terminator)


def _places(rule: Rule, start: int, sign: str, terminator: str) -> list[int]:
    """A quote most likely ends with its first word. A bracket ends before another that closes, or with the rule."""
    end = len(rule.text[: rule.end].removesuffix(terminator).rstrip())
    if sign in "\"'":
        return [word.end() for word in re.compile(r"\S+").finditer(rule.text, start + 1, end)][:1]
    closers = [found.start() for found in re.compile(r"\s*[)\]}]").finditer(rule.text, start + 1, end)]
    return [end, *closers[:_MOST_PLACES]]


def _closed(document: Document, rule: Rule, sign: str, places: list[int]) -> Change:
    """At the first of these places that leaves less text that cannot be read."""
    grammar = document.grammar
    for at in places:
        padded = sign in ")]}" and f"{next(own for own in '([{' if _CLOSING[own] == sign)} " in rule.text
        edit = Edit(offset := grammar.offset(rule) + at, offset, " " * padded + sign)
        new = document.reread(apply_edits(document.text, [edit]))
        if sum(len(block.problems) for block in new.faulty) < sum(len(block.problems) for block in grammar.faulty):
            return Change((edit,))
    raise Refused("no place was found at which it mends the rule")


ACTION = Action("close-bracket", "quickfix", Rank.CAUSE, offers, needs_trial=True)
