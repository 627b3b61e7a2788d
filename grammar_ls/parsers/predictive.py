"""The table-driven predictive parser. Recursive descent is the same parse, shown as calls and returns."""

from collections.abc import Iterator

from grammar_ls.analysis.cfg import END, Cfg, Choice
from grammar_ls.analysis.decisions.plan import Plan
from grammar_ls.budget import Budget
from grammar_ls.parsers import wording
from grammar_ls.parsers.result import Failure, Outcome, Step, Token, lookaheads


def predict(plan: Plan, start: int, tokens: list[Token], budget: Budget) -> Outcome:
    """The plan must neither climb nor backtrack."""
    cfg, sets = plan.cfg, plan.sets
    productions, bits, choose = cfg.productions, cfg.bits, plan.choose
    ahead = lookaheads(cfg, tokens)
    derivation: list[Choice] = []
    stack = [END, start]
    position = matched_at = 0
    while stack:
        top = stack.pop()
        if bits[top] & ahead[position]:
            if top != END:
                position, matched_at = position + 1, len(derivation)
        elif productions[top] and (choice := choose(top, ahead[position])):
            derivation.append(choice)
            stack += productions[top][choice[1]][::-1]
            if len(derivation) > budget.left:
                budget.spend(len(derivation))
        else:
            # The row of the table would name too much, and too little: rules that matched nothing could have begun.
            expected, _ = sets.first_of([top, *reversed(stack)])
            for head, _ in derivation[matched_at:]:
                expected |= sets.first[head]
            return Outcome(derivation, Failure(position, expected & ~ahead[position]), [])
    return Outcome(derivation, None, [])


def table_steps(cfg: Cfg, start: int, tokens: list[Token], derivation: list[Choice]) -> Iterator[Step]:
    """The trace of a leftmost derivation, as the moves of the table-driven parser."""
    ahead, choices = lookaheads(cfg, tokens), iter(derivation)
    stack, position = [END, start], 0
    while stack:
        shown = wording.shortened(wording.names(cfg)[symbol] for symbol in reversed(stack))
        top = stack.pop()
        if cfg.bits[top] & ahead[position]:
            yield Step(f"match {cfg.spell(top)}" if stack else "accept", position, shown)
            position += top != END
        elif cfg.productions[top] and (choice := next(choices, None)):
            yield Step(wording.production(cfg, choice), position, shown, choice)
            stack += cfg.productions[top][choice[1]][::-1]
        else:
            yield Step("error", position, shown)
            return


def descent_steps(cfg: Cfg, start: int, tokens: list[Token], derivation: list[Choice]) -> Iterator[Step]:
    """The trace of a leftmost derivation, as the calls of recursive descent. Groups and loops are no calls."""
    ahead, choices = lookaheads(cfg, tokens), iter(derivation)
    stack, position, depth = [(END, False), (start, False)], 0, 0
    while stack:
        top, returning = stack.pop()
        if returning:
            depth -= 1
            yield Step(f"return from {cfg.spell(top)}", position, depth=depth)
        elif cfg.bits[top] & ahead[position]:
            yield Step(f"match {cfg.spell(top)}" if stack else "accept", position, depth=depth)
            position += top != END
        elif cfg.productions[top] and (choice := next(choices, None)):
            action = wording.production(cfg, choice)
            if top in cfg.helpers:
                yield Step(action, position, choice=choice, depth=depth)
            else:
                yield Step(f"call {cfg.spell(top)}: {action}", position, choice=choice, depth=depth)
                stack.append((top, True))
                depth += 1
            stack += [(symbol, False) for symbol in reversed(cfg.productions[top][choice[1]])]
        else:
            if cfg.productions[top] and top not in cfg.helpers:
                yield Step(f"call {cfg.spell(top)}", position, depth=depth)
                depth += 1
            yield Step("error", position, depth=depth)
            return
