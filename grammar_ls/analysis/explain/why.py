"""Why a token is in a FIRST or FOLLOW set: a shortest chain of productions that puts it there."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from grammar_ls.analysis.cfg import END
from grammar_ls.analysis.sets.sets import Sets
from grammar_ls.budget import Budget

SetName = Literal["FIRST", "FOLLOW"]


class Step(NamedTuple):
    """The token is in the set `name` of `symbol`, because of the symbol at `dot` in production `number` of `head`.

    That symbol begins with the token, unless `inherited`: then it is `symbol` itself, at the end of the production,
    and the token follows `head`. For the END that follows a start rule, `number` is None.
    """

    name: SetName
    symbol: int
    head: int
    number: int | None
    dot: int
    inherited: bool = False


def why(sets: Sets, name: SetName, symbol: int, token: int, budget: Budget | None = None) -> list[Step]:
    """The steps from the set to where the token is written. `token` must be in the set.

    Each nonterminal that is looked at costs one step of the budget.
    """
    arrivals: dict[tuple[SetName, int], Step | None] = {(name, symbol): None}
    queue = [(name, symbol)]
    for name, symbol in queue:
        if budget:
            budget.spend(len(sets.cfg.users[symbol]) if name == "FOLLOW" else 1)
        for step, goal in (_follow_steps if name == "FOLLOW" else _first_steps)(sets, symbol, token):
            if goal is None or goal == ("FIRST", token):
                steps = [step]
                while earlier := arrivals[steps[-1].name, steps[-1].symbol]:
                    steps.append(earlier)
                return steps[::-1]
            if goal not in arrivals:
                arrivals[goal] = step
                queue.append(goal)
    return []


_Steps = Iterator[tuple[Step, tuple[SetName, int] | None]]


def _first_steps(sets: Sets, head: int, token: int) -> _Steps:
    for number, production in enumerate(sets.cfg.productions[head]):
        for dot, corner in enumerate(sets.left_corners(production)):
            if sets.first[corner] & sets.cfg.bits[token]:
                yield Step("FIRST", head, head, number, dot), ("FIRST", corner)


def _follow_steps(sets: Sets, symbol: int, token: int) -> _Steps:
    cfg, bit = sets.cfg, sets.cfg.bits[token]
    if token == END and symbol in cfg.start:
        yield Step("FOLLOW", symbol, symbol, None, 0), None
    for head in cfg.in_file_order(cfg.users[symbol]):
        for number, production in enumerate(cfg.productions[head]):
            last = None  # The latest mention of `symbol` with only nullable symbols after it.
            for dot, used in enumerate(production if symbol in production else ()):
                if last is not None and sets.first[used] & bit:
                    yield Step("FOLLOW", symbol, head, number, dot), ("FIRST", used)
                last = dot if used == symbol else last if sets.nullable[used] else None
            if last is not None and sets.follow[head] & bit:
                yield Step("FOLLOW", symbol, head, number, last, inherited=True), ("FOLLOW", head)
