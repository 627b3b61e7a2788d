"""The table-driven predictive parser. Recursive descent is the same parse, told as calls and returns."""

from collections.abc import Iterator

from grammar_ls.analysis.cfg import END, Cfg
from grammar_ls.parsers import wording
from grammar_ls.parsers.cells import Cells
from grammar_ls.parsers.result import Failure, Outcome, OutOfSteps, Step, Token, lookaheads
from grammar_ls.parsers.tree import Choice


def predict(cells: Cells, start: int, tokens: list[Token], budget: int) -> Outcome:
    cfg, sets = cells.cfg, cells.sets
    productions, bits, choose = cfg.productions, cfg.bits, cells.choose
    ahead = lookaheads(cfg, tokens)
    derivation: list[Choice] = []
    stack = [END, start]
    position = settled = 0
    while stack:
        top = stack.pop()
        if bits[top] & ahead[position]:
            if top != END:
                position, settled = position + 1, len(derivation)
        elif productions[top] and (choice := choose(top, ahead[position])):
            derivation.append(choice)
            stack += productions[top][choice[1]][::-1]
            if len(derivation) > budget:
                raise OutOfSteps("the LL(1) parser", budget)
        else:
            # The row of the table would name too much, and too little: rules that matched nothing could have begun.
            expected, _ = sets.first_of([top, *reversed(stack)])
            for head, _ in derivation[settled:]:
                expected |= sets.first[head]
            return Outcome(derivation, Failure(position, expected & ~ahead[position]), [])
    return Outcome(derivation, None, [])


def table_steps(cfg: Cfg, start: int, tokens: list[Token], derivation: list[Choice]) -> Iterator[Step]:
    """Tell what `predict` did, with its stack."""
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
    """Tell what `predict` did, as one function a rule would. Groups and loops are no calls."""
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
