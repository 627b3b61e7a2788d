"""Inline a rule: put its alternatives in the place of one use, or of all."""

from collections.abc import Callable

from grammar_ls.grammar.model import Rule, Symbol
from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.rewrites.terms import Atom, Choice, Origin, Sequence, Subrule, Term, distinct, grouped, keys_in


def inline_use(draft: Draft, rule: Rule, use: Symbol) -> None:
    """The rule goes too if this was its last use."""
    _inline(draft, rule.name.key, use.key, lambda term: term.origin == Origin(rule, use))


def inline_everywhere(draft: Draft, key: str) -> None:
    cfg = draft.analysis.cfg
    if key in keys_in(draft.body(key)):
        raise Refused(f"{draft.name(key)} uses itself, so it can only be inlined one use at a time")
    users = cfg.users[cfg.numbers[key]]
    draft.budget.spend(len(users))
    for user in sorted({cfg.keys[cfg.owner(user)] for user in users}):
        _inline(draft, user, key, lambda term: term == Atom(key))


def _inline(draft: Draft, user: str, key: str, is_use: Callable[[Term], bool]) -> None:
    expansion = draft.expansion(Atom(key))

    def ways(term: Term) -> Choice:
        if isinstance(term, Subrule):
            inner = replaced(term.choice)
            return ((term if inner == term.choice else Subrule(inner, term.repeat),),)
        if not is_use(term):
            return ((term,),)
        return (grouped(expansion),) if draft.style.groups else expansion

    def replaced(choice: Choice) -> Choice:
        result: list[Sequence] = []
        for sequence in choice:
            if len(sequence) == 1 and is_use(sequence[0]):
                result += [own for own in distinct(expansion) if own not in choice or own == sequence]
                continue
            heads: list[Sequence] = [()]
            for term in sequence:
                own = ways(term)
                draft.budget.spend(len(heads) * len(own))
                heads = [head + way for head in heads for way in own]
            result += heads
        return tuple(result)

    draft.put(user, replaced(draft.body(user)))
