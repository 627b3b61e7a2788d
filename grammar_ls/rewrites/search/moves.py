"""The rewrites that a search tries on a rule, by what is wrong with it."""

from collections.abc import Callable, Iterator
from functools import partial

from grammar_ls.analysis.decisions.decisions import decisions_of
from grammar_ls.analysis.decisions.patterns import conflict_pattern
from grammar_ls.analysis.ll.conflicts import DUPLICATE, FIRST_FIRST, FIRST_FOLLOW, NULLABLE_AMBIGUITY
from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.operators import ambiguous_operator_rule
from grammar_ls.rewrites.terms import Atom
from grammar_ls.rewrites.transforms.empty_case import separate_empty_case
from grammar_ls.rewrites.transforms.first_follow import factor_with_followers
from grammar_ls.rewrites.transforms.hidden_prefix import factor_hidden_prefix, has_hidden_prefix
from grammar_ls.rewrites.transforms.immediate_recursion import is_only_immediate, remove_immediate_recursion
from grammar_ls.rewrites.transforms.indirect_recursion import can_inline_cycle, inline_cycle, remove_left_recursion
from grammar_ls.rewrites.transforms.left_factor import can_left_factor, factor_dangling_else, left_factor
from grammar_ls.rewrites.transforms.levels import can_write_levels, write_levels
from grammar_ls.rewrites.transforms.loop_exit import merge_loop_exit
from grammar_ls.rewrites.transforms.loops import flatten_loops

Move = Callable[[Draft], None]

_FEW = 3
"""Rules of a cycle that are tried as its pivot, and FIRST/FOLLOW conflicts of a rule that are tried."""


def moves(draft: Draft, key: str, partly: bool = False) -> Iterator[Move]:
    """`partly` adds those that leave conflicts which only a parser that backtracks can settle."""
    if is_open_recursive(draft, key):
        if can_inline_cycle(draft, key):
            yield partial(inline_cycle, key=key)
            return
        if levels := can_write_levels(draft, key):
            yield partial(write_levels, key=key)
        if not levels or draft.nullable((Atom(key),)):
            yield partial(_loop, key=key)
            yield from (partial(remove_left_recursion, pivot=pivot) for pivot in _pivots(draft, key))
            yield partial(_factor_cycle, key=key)
        return
    conflicts = draft.conflicts(key)
    kinds = {conflict.kind for conflict in conflicts}
    if kinds & {FIRST_FIRST, DUPLICATE}:
        yield partial(left_factor, key=key)
    if kinds & {NULLABLE_AMBIGUITY, DUPLICATE}:
        yield partial(separate_empty_case, key=key)
    if kinds & {NULLABLE_AMBIGUITY, FIRST_FOLLOW}:
        yield from (partial(flatten_loops, key=own) for own in _with_users(draft, key))
    if FIRST_FIRST in kinds:
        yield partial(factor_hidden_prefix, key=key)
    for conflict in [conflict for conflict in conflicts if conflict.kind == FIRST_FOLLOW][:_FEW]:
        if not partly and conflict_pattern(decisions_of(draft.analysis), conflict):
            continue  # A dangling else is ambiguous, so factoring would not end.
        yield partial(factor_with_followers, conflict=conflict)
        if partly:
            yield partial(factor_with_followers, conflict=conflict, partly=True)
            yield partial(merge_loop_exit, conflict=conflict)


def is_open_recursive(draft: Draft, key: str) -> bool:
    return draft.is_left_recursive(key) and not draft.is_climbed(key)


def loop_if_plain(draft: Draft, key: str) -> None:
    if is_open_recursive(draft, key) and not ambiguous_operator_rule(draft, key):
        _loop(draft, key)


def factor_if_common(draft: Draft, key: str) -> None:
    if not is_open_recursive(draft, key) and can_left_factor(draft, key):
        left_factor(draft, key)


def factor_if_dangling(draft: Draft, key: str) -> None:
    if not is_open_recursive(draft, key) and any(own.kind == FIRST_FIRST for own in draft.conflicts(key)):
        factor_dangling_else(draft, key)


def factor_if_hidden(draft: Draft, key: str) -> None:
    if not draft.is_left_recursive(key) and has_hidden_prefix(draft, draft.body(key)):
        factor_hidden_prefix(draft, key)
        draft.check_growth()


def _loop(draft: Draft, key: str) -> None:
    if is_only_immediate(draft, key):
        remove_immediate_recursion(draft, key)


def _factor_cycle(draft: Draft, key: str) -> None:
    """Left-factor each rule of a cycle, so that substituting them multiplies fewer alternatives."""
    for member in sorted(draft.cycle(key), key=partial(position, draft)):
        left_factor(draft, member)


def _pivots(draft: Draft, key: str) -> list[str]:
    """The rules of a cycle that may take its loop. Its entries come first, as the others may then become unused."""
    cfg = draft.analysis.cfg
    members = draft.analysis.sets.cycles[cfg.numbers[key]]

    def is_inner(member: str) -> bool:
        number = cfg.numbers[member]
        return number not in cfg.start and all(cfg.owner(user) in members for user in cfg.users[number])

    return sorted(draft.cycle(key), key=lambda member: (is_inner(member), position(draft, member)))[:_FEW]


def _with_users(draft: Draft, key: str) -> list[str]:
    """A rule and the few nearest that use it. The conflict of a loop in a loop is in the inner one."""
    cfg, found = draft.analysis.cfg, [key]
    for own in found:
        users = sorted({cfg.keys[cfg.owner(user)] for user in cfg.users[cfg.numbers[own]]}.difference(found))
        found += users[: _FEW + 1 - len(found)]
    return found


def position(draft: Draft, key: str) -> tuple[int, int, str]:
    """Sorts rules as the file has them, each new one after the rule that it comes from."""
    return draft.grammar.offset(draft.grammar.rules[draft.root(key)][0]), len(key) * (key in draft.added), key
