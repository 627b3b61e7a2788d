"""Keep a top-down parser from going round for ever without reading a token.

It could do so in a loop whose body can be empty, and in a rule that matches the end of input.
"""

from collections.abc import Callable

from grammar_ls.analysis.cfg import END, Kind
from grammar_ls.analysis.decisions.rows import Row
from grammar_ls.analysis.sets.sets import Sets


def stop_spinning(sets: Sets, heads: list[int], row_of: Callable[[int], Row], operators: list[Row]) -> list[int]:
    """Strike out each cell by which the parser would come round again. Returns the nonterminals that lost one."""
    cfg = sets.cfg
    idle = cfg.bits[END] if cfg.users[END] else 0
    for head in heads:
        if cfg.kind(head) is Kind.LOOP and sets.first_of(cfg.productions[head][0])[1]:
            idle |= row_of(head).tokens[0] & ~row_of(head).tried
    rests = [(row, number, own.form.symbols[1:]) for row in operators for number, own in enumerate(row.branches)]
    rests = [(row, number, rest) for row, number, rest in rests if sets.first_of(rest)[1]]
    for row, number, _ in rests:
        idle |= row.tokens[number] & ~row.tried
    struck: list[int] = []
    for token in (cfg.bits[terminal] for terminal in cfg.members(idle)):
        passes = _passes(sets, heads, row_of, token, struck)
        for row, number, rest in rests:
            if all(map(passes.get, rest)):
                row.strike(number, token & ~row.tried)
    return struck


def _passes(
    sets: Sets, heads: list[int], row_of: Callable[[int], Row], token: int, struck: list[int]
) -> dict[int, bool]:
    """Which symbols end without reading the token. Follow the parser from each, and strike out each way back."""
    cfg = sets.cfg
    passes = {END: token == cfg.bits[END]}
    for root in heads:
        dots = {root: 0}
        while dots:
            head, dot = dots.popitem()
            row = row_of(head)
            number = next(iter(row.numbers_on(token)), None)
            body = () if number is None else row.branches[number].form.symbols
            while dot < len(body) and passes.get(body[dot]):
                dot += 1
            if number is None or dot == len(body) or body[dot] in passes or cfg.is_terminal(body[dot]):
                passes[head] = number is not None and dot == len(body)
            elif body[dot] not in dots and body[dot] != head:
                dots |= {head: dot, body[dot]: 0}
            elif row.tried & token and cfg.kind(head) is Kind.LOOP:
                passes[head] = False
            else:
                row.strike(number, token)
                struck.append(head)
                dots[head] = 0
    return passes
