"""The search for a sentence of the grammar that the deciding parser rejects.

Sentences are aimed at each decision in turn: they take an alternative that the parser may pass over there. The first
are as short as can be, and later ones more and more random. The search proves a loss, but never that there is none.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.bitsets import union
from grammar_ls.analysis.cfg import UNKNOWN
from grammar_ls.analysis.decisions.plan import Plan
from grammar_ls.analysis.explain.aimed import Aim, Aimer, Derived
from grammar_ls.analysis.explain.contexts import Contexts
from grammar_ls.analysis.ll.conflicts import DUPLICATE, FIRST_FIRST, Ignored
from grammar_ls.budget import Budget, OutOfSteps
from grammar_ls.grammar.model import Place
from grammar_ls.parsers.deciding import DecidingParser
from grammar_ls.parsers.earley import is_sentence
from grammar_ls.parsers.observers import Decision

_LIBERTIES = (0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 4, 4, 6, 6, 8, 8, 12, 12, 16, 16, 24, 24)
"""How many random choices the sentences of each round have."""
_MOST_ALTERNATIVES = 12
"""Of one conflict, at which sentences are aimed."""
_MOST_TOKENS = 8

Blame = Callable[[Decision, int], Place | None]
"""The directive or comment that made a decision on a token. None where the conflict is still open."""


class Loss(NamedTuple):
    sentence: list[int]
    decision: Decision
    needed: int | None
    """The production that the sentence has where the parser took that of `decision`."""


def find_losses(analysis: Analysis, ignored: Ignored, blame: Blame, budget: Budget) -> dict[Place, Loss]:
    """For each place that is to blame for any, the shortest lost sentence that was found."""
    plan = Plan(analysis, ignored=ignored, nonassoc=False)
    if not plan.runnable or analysis.grammar.broken or analysis.cfg.users[UNKNOWN]:
        return {}
    contexts, parser = Contexts(analysis.sets), DecidingParser(plan)
    aimer, tried = Aimer(contexts, budget), set[tuple[int, ...]]()
    choices = [choice for choice in _decided(plan) if choice.head in contexts.depths]
    losses: dict[Place, Loss] = {}
    with suppress(OutOfSteps):
        for attempt, liberty in enumerate(_LIBERTIES):
            for aim in (aim for choice in choices for aim in _aims(aimer, choice, attempt)):
                derived = aimer.derive(aim, attempt, liberty)
                if not derived or (key := (derived.start, *derived.tokens)) in tried:
                    continue
                tried.add(key)
                accepted, decisions = parser.decisions_taken(derived.start, derived.tokens, budget)
                if accepted or not (blamed := _blamed(derived, decisions, blame)):
                    continue
                place, loss = blamed
                shorter = place not in losses or len(loss.sentence) < len(losses[place].sentence)
                if shorter and is_sentence(analysis.sets, derived.start, derived.tokens, budget):
                    losses[place] = loss
    return losses


class _Choice(NamedTuple):
    """Productions between which a directive or an `ignore` comment decides."""

    head: int
    productions: tuple[int, ...]
    tokens: int
    after: bool = False
    """The tokens are operators that can also follow `head`."""


def _decided(plan: Plan) -> Iterator[_Choice]:
    decisions = plan.decisions
    for conflict in plan.conflicts:
        left = decisions.still_open(conflict)
        tokens = conflict.tokens & ~left.tokens if left and not plan.ignored(left) else conflict.tokens
        if tokens and conflict.kind != DUPLICATE:
            yield _Choice(conflict.symbol, conflict.productions[:_MOST_ALTERNATIVES], tokens)
    for hidden in decisions.hidden if plan.climbing else ():
        if hidden.kind == FIRST_FIRST:
            yield from (_Choice(head, (index,), 0) for head, index in hidden.choices)
        else:
            every = range(len(plan.cfg.productions[hidden.rule]))
            yield _Choice(hidden.rule, tuple(every[:_MOST_ALTERNATIVES]), hidden.tokens, after=True)
    for rule in plan.climbing.values():
        yield from (_Choice(head, (index,), 0) for head, index in dict.fromkeys(own.choice for own in rule.operators))


def _aims(aimer: Aimer, choice: _Choice, attempt: int) -> Iterator[Aim]:
    """Each production where a clashing token begins it or follows it, and before some other token."""
    cfg, contexts, head = aimer.cfg, aimer.contexts, choice.head
    tokens, follow = cfg.members(choice.tokens), aimer.sets.follow[head]
    if len(tokens) > _MOST_TOKENS:
        tokens = aimer.random.sample(tokens, _MOST_TOKENS)
    # A trial goes wrong where what follows the rule could also make another of its alternatives longer.
    bodies = (contexts.productions[head][index] for index in choice.productions)
    inside = union(aimer.sets.first[symbol] for body in bodies for symbol in body)
    followers = cfg.members(follow & inside if attempt % 3 < 2 and follow & inside else follow)
    aimer.budget.spend(1 + (len(tokens) + len(followers)) // 8)
    for index in choice.productions:
        first, nullable = contexts.firsts(head)[index]
        if contexts.productions[head][index] == (UNKNOWN,):
            continue
        for token in tokens:
            if follow & cfg.bits[token] and (nullable or choice.after):
                yield Aim(head, index, None, token, empty=not choice.after)
        beginnings: list[int | None] = [token for token in tokens if first & cfg.bits[token]] if tokens else [None]
        for beginning in () if choice.after else beginnings:
            yield Aim(head, index, beginning, aimer.random.choice(followers) if attempt and followers else None)


def _blamed(derived: Derived, decisions: list[Decision], blame: Blame) -> tuple[Place, Loss] | None:
    """The last decision at which the parser left the sentence's derivation. None if an open conflict may be why."""
    found, fallback = None, None
    for decision in decisions:
        needed = derived.choices.get((decision.head, decision.position))
        if needed == decision.production:
            continue
        place = blame(decision, [*derived.tokens, 0][decision.position])
        if place is None:
            return None
        if needed is not None and not (decision.settlement and decision.settlement.kind in ("precedence", "order")):
            found = place, Loss(derived.tokens, decision, needed)
        fallback = place, Loss(derived.tokens, decision, None)
    return found or fallback
