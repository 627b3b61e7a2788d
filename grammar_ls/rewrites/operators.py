"""The alternatives of an operator rule, sorted into operators and operands, however the file writes them."""

from collections import Counter
from typing import Literal, NamedTuple

from grammar_ls.grammar.model import literal_key
from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.rewrites.terms import Annotation, Atom, Choice, Sequence, Subrule, Term, distinct, keys_in

_MOST_HELPERS = 60
"""Rules of one cycle that are looked through."""
_STEPS = 10_000
_SEPARATORS = [Atom(literal_key(sign)) for sign in ",;."]
"""They make a list, and no level."""


class Form(NamedTuple):
    """An alternative without the rule's own name at its ends: `E ? E : E` is the binary `? E :`."""

    fixity: Literal["binary", "prefix", "postfix", "operand"]
    terms: Sequence


def ambiguous_operator_rule(draft: Draft, key: str) -> str | None:
    """The rule on the cycle of `key` that can both begin and end with itself, as `E -> E + E` does."""
    cycle = draft.cycle(key)
    if not cycle or len(cycle) > _MOST_HELPERS:
        return None
    outer, draft.budget = draft.budget, draft.budget.part(_STEPS)
    try:
        mentions = Counter(mention for member in cycle for mention in keys_in(draft.peek(member)))
        # Helpers such as `Binary -> Expr Op Expr` are mentioned once, and the operator rule in each of them.
        rule = max(sorted(cycle), key=mentions.__getitem__)
        fixities = {form.fixity for form in forms_of(draft, rule)}
    except Refused:
        return None
    finally:
        draft.budget = outer
    return rule if "binary" in fixities or {"prefix", "postfix"} <= fixities else None


def is_level(draft: Draft, key: str) -> bool:
    """Whether the file has the rule as a rung of a ladder: `sum -> sum + term | term`, or `term { "+" term }`."""
    itself, body = Atom(key), draft.written(key)
    operands = {own[0] for own in body if own and own[0] != itself and own[0].origin and draft.is_rule(own[0])}
    if len(operands) != 1:
        return False
    rests = [own[1:] for own in body]
    for last in (own[0] for own in rests[:] if len(own) == 1):
        is_rule = isinstance(last, Atom) and draft.is_rule(last)
        inner = last.choice if isinstance(last, Subrule) else draft.written(keys_in([(last,)])[0]) if is_rule else ()
        rests += [own[:-1] if own[-1:] == (last,) else own for own in inner]
    signs = (own[0] for own in rests if len(own) == 2 and own[1] in (*operands, itself))
    return any(sign not in _SEPARATORS for sign in signs)


def forms_of(draft: Draft, key: str, looked_into: list[str] | None = None) -> list[Form]:
    """Helper rules and groups are expanded as far as it takes to bring the rule's name to the ends.

    Annotations are left out. `looked_into` gains the rules that were expanded.
    """
    itself, cycle = Atom(key), set(draft.cycle(key))
    forms: list[Form] = []
    pending: list[tuple[Sequence, frozenset[Term]]] = [(own, frozenset()) for own in reversed(draft.peek(key))]
    while pending:
        sequence, expanded = pending.pop()
        draft.budget.spend(1 + len(sequence))
        sequence = _bare(sequence)
        at = _to_expand(draft, sequence, itself, cycle, expanded)
        if at is None:
            forms += [_form(sequence, itself)] * (sequence != (itself,))
            continue
        term = sequence[at]
        if term in expanded:
            raise Refused(f"a rule on the cycle of {draft.name(key)} is left-recursive by itself")
        if looked_into is not None and isinstance(term, Atom):
            looked_into.append(term.key)
        ways = _ways(draft, sequence, at, itself)
        pending += [((*sequence[:at], *way, *sequence[at + 1 :]), expanded | {term}) for way in reversed(ways)]
    return [*dict.fromkeys(forms)]


def _bare(sequence: Sequence) -> Sequence:
    return tuple(term for term in sequence if not isinstance(term, Annotation))


def _form(sequence: Sequence, itself: Atom) -> Form:
    if sequence[:1] == (itself,):
        return Form("binary", sequence[1:-1]) if sequence[-1] == itself else Form("postfix", sequence[1:])
    return Form("prefix", sequence[:-1]) if sequence[-1:] == (itself,) else Form("operand", sequence)


def _to_expand(draft: Draft, sequence: Sequence, itself: Atom, cycle: set[str], done: frozenset[Term]) -> int | None:
    """The index of a term that hides the rule's name at one end."""
    if not sequence:
        return None
    if sequence[0] != itself and any(corner.key in cycle for corner in draft.left_corners(sequence)):
        return 0
    last = sequence[-1]
    alone = sequence[:-1] in ((), (itself,))
    if alone and last != itself and last not in done and _ends_with(draft, (last,), itself, depth=2):
        # A loop that is a whole alternative is no operator, and a list rule cannot be unrolled.
        if isinstance(last, Subrule):
            return None if len(sequence) == 1 and last.repeat in ("*", "+") else len(sequence) - 1
        return len(sequence) - 1 if last not in (own[-1] for own in draft.inside(last) if own) else None
    return None


def _ways(draft: Draft, sequence: Sequence, at: int, itself: Atom) -> Choice:
    term = sequence[at]
    if isinstance(term, Subrule) and term.repeat and sequence in ((itself, term), (term, itself)):
        # The recursion repeats the operator already: `E -> E ( ^ E )*` says no more than `E -> E ^ E`.
        return distinct(term.choice)
    return tuple(map(_bare, draft.peek(term.key))) if isinstance(term, Atom) else draft.expansion(term)


def _ends_with(draft: Draft, sequence: Sequence, itself: Atom, depth: int) -> bool:
    """Whether `itself` can stand last, looking through groups and through `depth` rules."""
    for term in draft.leading(sequence[::-1]):
        draft.budget.spend(1)
        inner = draft.inside(term) if depth or isinstance(term, Subrule) else ()
        if term == itself or any(_ends_with(draft, own, itself, depth - isinstance(term, Atom)) for own in inner):
            return True
    return False
