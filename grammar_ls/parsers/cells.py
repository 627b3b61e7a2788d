"""The LL(1) table that a parser runs on: one production a cell."""

from functools import cache

from grammar_ls.analysis.cfg import END, Kind
from grammar_ls.analysis.sets.sets import Sets


class Cells:
    """In a conflict the earlier production wins, so an option is taken and a loop goes on.

    A production never wins a cell in which it would come round again without reading a token: as in a loop whose
    body can be empty, or one that matches the end of input. The grammar must not be left-recursive.
    """

    def __init__(self, sets: Sets, nonterminals: list[int]) -> None:
        self.sets = sets
        self.cfg = cfg = sets.cfg
        self._predict = {head: [sets.predict(head, own) for own in cfg.productions[head]] for head in nonterminals}
        self.choose = cache(self._choose)
        self.struck: list[int] = []
        """The nonterminals that lost a cell for coming round again."""
        idle: dict[int, list[int]] = {cfg.bits[END]: nonterminals if cfg.users[END] else []}
        for head in nonterminals:
            if cfg.kind(head) is Kind.LOOP and sets.first_of(cfg.productions[head][0])[1]:
                for token in cfg.members(self._predict[head][0]):
                    idle[cfg.bits[token]] = nonterminals
        for lookahead, heads in idle.items():
            self._stop_spinning(heads, lookahead)

    def _choose(self, head: int, lookahead: int) -> tuple[int, int] | None:
        return next(((head, index) for index, tokens in enumerate(self._predict[head]) if tokens & lookahead), None)

    def row(self, head: int) -> list[int]:
        """For each production, the tokens whose cell it has."""
        row, taken = [], 0
        for tokens in self._predict[head]:
            row.append(tokens & ~taken)
            taken |= tokens
        return row

    def _stop_spinning(self, heads: list[int], lookahead: int) -> None:
        """Follow the parser from each head until it reads a token or fails. Strike out each way back."""
        passes = {END: lookahead == self.cfg.bits[END]}
        for root in heads:
            dots = {root: 0}
            while dots:
                head, dot = dots.popitem()
                choice = self._choose(head, lookahead)
                body = self.cfg.productions[head][choice[1]] if choice else ()
                while dot < len(body) and passes.get(body[dot]):
                    dot += 1
                if not choice or dot == len(body) or body[dot] in passes or self.cfg.is_terminal(body[dot]):
                    passes[head] = bool(choice) and dot == len(body)
                elif body[dot] in dots or body[dot] == head:
                    self._predict[head][choice[1]] &= ~lookahead
                    self.struck.append(head)
                    dots[head] = 0
                else:
                    dots |= {head: dot, body[dot]: 0}
