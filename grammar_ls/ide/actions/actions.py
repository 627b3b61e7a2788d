"""The actions at a place in a document."""

import sys
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from grammar_ls import limits
from grammar_ls.analysis.ll.conflicts import DUPLICATE, FIRST_FIRST, FIRST_FOLLOW, NULLABLE_AMBIGUITY
from grammar_ls.budget import Budget
from grammar_ls.checks.finding import Finding
from grammar_ls.document import Document
from grammar_ls.grammar.model import Rule, Symbol, walk
from grammar_ls.ide.actions.action import Action, Kind
from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.fix import mend, syntax_obstacle
from grammar_ls.rewrites.printing.writing import write
from grammar_ls.rewrites.refusal import Refused, TooLarge
from grammar_ls.rewrites.transforms.empty_case import separate_empty_case
from grammar_ls.rewrites.transforms.extract import extract, selection_in
from grammar_ls.rewrites.transforms.hidden_prefix import factor_hidden_prefix, has_hidden_prefix
from grammar_ls.rewrites.transforms.immediate_recursion import (
    begins_with_itself,
    is_only_immediate,
    remove_immediate_recursion,
)
from grammar_ls.rewrites.transforms.indirect_recursion import remove_left_recursion
from grammar_ls.rewrites.transforms.inline import inline_everywhere, inline_use
from grammar_ls.rewrites.transforms.left_factor import has_common_prefix, left_factor
from grammar_ls.text.edits import Span

_RECURSION = "left-recursion"
_TROUBLE = (_RECURSION, FIRST_FIRST, FIRST_FOLLOW, NULLABLE_AMBIGUITY, DUPLICATE)
_SMALL_FILE = 20_000
"""Characters up to which edits are listed at once."""
_QUICK_STEPS = 4_000
"""Steps for a rewrite while actions are listed. One that needs more gets a key."""
_WHOLE_FILE = "Make LL(1): the whole file"


class _Offer(NamedTuple):
    title: str
    rewrite: Callable[[Draft], None] | None
    """None for the search."""
    answers: tuple[str, ...] = ()
    """The codes of the findings on which it is a quick fix."""
    kind: Kind = "refactor.rewrite"
    preferred: bool = False


def actions_at(document: Document, span: Span) -> list[Action]:
    """Quick at any size: an action whose edits are costly comes with a key instead."""
    if not (rule := _rule_at(document, span)):
        return []
    draft = Draft(document, Budget(sys.maxsize, TooLarge))
    findings = _findings_at(document, rule, span)
    actions = []
    for offer in _offers(draft, rule, span):
        if action := _listed(draft, offer, f"{span.start} {span.end} {offer.title}"):
            if answered := tuple(finding for finding in findings if finding.code in offer.answers):
                preferred = offer.preferred and not action.disabled
                actions.append(action._replace(kind="quickfix", findings=answered, preferred=preferred))
            actions.append(action)
    return actions


def resolve(document: Document, key: str) -> Action:
    """The action that `actions_at` listed with this key, now with its edits or the reason that it has none."""
    start, _, rest = key.partition(" ")
    end, _, title = rest.partition(" ")
    span = Span(int(start), int(end)) if start.isdecimal() and end.isdecimal() else None
    draft = Draft(document, Budget(sys.maxsize, TooLarge))
    rule = span and _rule_at(document, span)
    offer = next((own for own in _offers(draft, rule, span) if own.title == title), None) if span and rule else None
    if not offer or not rule:
        return Action(title, "quickfix", disabled="this action is not known")
    action = Action(title, offer.kind)
    if offer.rewrite is None:
        written, _, notes = mend(document, None if title == _WHOLE_FILE else rule.name.key)
        reason = notes[0] if notes else "no rewrite was found that leaves less left recursion or fewer conflicts"
        return action._replace(edits=written.edits, disabled="" if written.edits else reason)
    try:
        offer.rewrite(draft := draft.branch(Budget(limits.REWRITE_STEPS, TooLarge)))
        return _written(draft, action) or action._replace(disabled="there is nothing to change")
    except Refused as refusal:
        return action._replace(disabled=str(refusal))


def _listed(start: Draft, offer: _Offer, key: str) -> Action | None:
    action = Action(offer.title, offer.kind)
    if offer.rewrite is None:
        obstacle = syntax_obstacle(start.document) if offer.title == _WHOLE_FILE else ""
        return action._replace(disabled=obstacle, key="" if obstacle else key)
    draft = start.branch(budget := Budget(_QUICK_STEPS, TooLarge))
    try:
        offer.rewrite(draft)
        if len(start.grammar.text) <= _SMALL_FILE or not draft.changed:
            return _written(draft, action)
    except Refused as refusal:
        if budget.left >= 0:
            return action._replace(disabled=str(refusal))
    return action._replace(key=key)


def _written(draft: Draft, action: Action) -> Action | None:
    if not draft.changed:
        return None
    if action.kind == "refactor.rewrite":
        draft.check_growth()
    draft.settle()
    return action._replace(edits=write(draft).edits)


def _rule_at(document: Document, span: Span) -> Rule | None:
    """The definition on whose lines the span starts."""
    grammar = document.grammar
    line = grammar.lines.line_of(span.start)
    indented = grammar.lines.starts[line] + len(text := grammar.lines.line(line)) - len(text.lstrip())
    at = max(span.start, indented) if text.strip() else span.start
    for rule in (grammar.block_at(at), grammar.block_at(at - 1)):
        if isinstance(rule, Rule):
            first, last = (grammar.lines.line_of(grammar.offset(rule) + edge) for edge in (rule.start, rule.end))
            if first <= line <= last:
                return rule
    return None


def _findings_at(document: Document, rule: Rule, span: Span) -> list[Finding]:
    """The rule's findings on the lines of the span. An editor sends those of the cursor's line."""
    grammar = document.grammar
    first, last = map(grammar.lines.line_of, span)
    own = [finding for finding in document.findings if finding.place.block is rule and finding.code in _TROUBLE]
    start, end = grammar.lines.starts[first], grammar.lines.end(last)
    return [finding for finding in own if (at := grammar.span(finding.place)).start <= end and start <= at.end]


def _offers(draft: Draft, rule: Rule, span: Span) -> Iterator[_Offer]:
    key, analysis = rule.name.key, draft.analysis
    name, cfg = draft.name(key), analysis.cfg
    if cfg.is_broken(cfg.numbers[key]):
        yield _Offer(f"Make {name} LL(1)", lambda draft: left_factor(draft, key))
        return
    body, number = draft.peek(key), cfg.numbers[key]
    kinds = {own.kind for head in (number, *cfg.helpers_of(number)) for own in analysis.conflicts.get(head, ())}
    indirect = draft.is_left_recursive(key) and not is_only_immediate(draft, key)
    if begins_with_itself(body, key):
        rewrite = partial(remove_immediate_recursion, key=key)
        yield _Offer(f"Remove immediate left recursion from {name}", rewrite, (_RECURSION,), preferred=not indirect)
    if indirect:
        rewrite = partial(remove_left_recursion, pivot=key)
        yield _Offer(f"Remove left recursion from {name}", rewrite, (_RECURSION,), preferred=True)
    if has_common_prefix(body):
        yield _Offer(f"Left-factor {name}", partial(left_factor, key=key), (FIRST_FIRST,), preferred=True)
    if FIRST_FIRST in kinds and has_hidden_prefix(draft, body):
        yield _Offer(f"Factor the hidden prefix in {name}", partial(factor_hidden_prefix, key=key), (FIRST_FIRST,))
    if NULLABLE_AMBIGUITY in kinds:
        rewrite = partial(separate_empty_case, key=key)
        yield _Offer(f"Separate the empty case of {name}", rewrite, (NULLABLE_AMBIGUITY,), preferred=True)
    if kinds or draft.is_left_recursive(key):
        yield _Offer(f"Make {name} LL(1)", None, _TROUBLE)
    if analysis.conflicts or analysis.sets.cycles:
        yield _Offer(_WHOLE_FILE, None, _TROUBLE)
    offset = draft.grammar.offset(rule)
    yield from _moving_offers(draft, rule, Span(span.start - offset, span.end - offset))


def _moving_offers(draft: Draft, rule: Rule, span: Span) -> Iterator[_Offer]:
    """Inline and extract. The span counts from the start of the rule's block."""
    cfg = draft.analysis.cfg
    symbols = (rule.name, *(item for item in walk(rule.alternatives) if isinstance(item, Symbol)))
    under = [symbol for symbol in symbols if symbol.start <= span.start and span.end <= symbol.end]
    for symbol in [symbol for symbol in under if symbol.key in draft.grammar.rules][-1:]:
        title = f"Inline {draft.name(symbol.key)}"
        if symbol is not rule.name:
            yield _Offer(title, partial(inline_use, rule=rule, use=symbol), kind="refactor.inline")
        elif cfg.users[cfg.numbers[symbol.key]]:
            yield _Offer(f"{title} everywhere", partial(inline_everywhere, key=symbol.key), kind="refactor.inline")
    if span.start < span.end and (selection := selection_in(rule, span)):
        yield _Offer("Extract into a rule", partial(extract, rule=rule, selection=selection), kind="refactor.extract")
