"""Backtracking descent: try the alternatives in order, and undo moves when one fails."""

from grammar_ls import limits
from grammar_ls.analysis.cfg import END, Cfg
from grammar_ls.parsers.result import Failure, GaveUp, Outcome, Step, Token, lookaheads
from grammar_ls.parsers.wording import Linked, from_top, names, shortened
from grammar_ls.text.characters import subscript

_MATCHED = -1


def backtrack(cfg: Cfg, start: int, tokens: list[Token], trace: bool) -> Outcome:
    """The grammar must not be left-recursive."""
    parser = _Parser(cfg, start, tokens)
    steps: list[Step] = []
    for _ in range(limits.BACKTRACKING_STEPS):
        before = parser.configuration() if trace and len(steps) <= limits.TRACE_STEPS else None
        state = parser.state
        move = parser.forward() if state == "q" else parser.backward() if state == "b" else ""
        if before:
            steps.append(before._replace(action=move))
        if not move:
            derivation = [(symbol, index) for symbol, index, _ in parser.working if index != _MATCHED]
            return Outcome(derivation, parser.furthest if state == "e" else None, steps)
    raise GaveUp("the backtracking parser", limits.BACKTRACKING_STEPS)


class _Parser:
    """The states are q normal, b back, f final and e error."""

    def __init__(self, cfg: Cfg, start: int, tokens: list[Token]) -> None:
        self.cfg = cfg
        self.ahead = lookaheads(cfg, tokens)
        self.state = "q"
        self.position = 0
        self.working: list[tuple[int, int, Linked[int]]] = []
        """Each symbol with the alternative being tried, and the input stack that was below it."""
        self.pending: Linked[int] = (start, None)
        self.furthest = Failure(0, 0)

    def forward(self) -> str:
        cfg = self.cfg
        head, below = self.pending or (END, None)
        if cfg.productions[head]:
            self.expand(head, 0, below)
            return "expand"
        if not cfg.bits[head] & self.ahead[self.position]:
            at, expected = self.furthest
            if self.position >= at:
                self.furthest = Failure(self.position, cfg.bits[head] | (expected if self.position == at else 0))
            self.state = "b"
            return "momentary insuccess"
        if not self.pending:
            self.state = "f"
            return "success"
        self.working.append((head, _MATCHED, below))
        self.pending = below
        self.position += head != END
        return "advance"

    def backward(self) -> str:
        symbol, index, below = self.working.pop()
        self.pending = (symbol, below)
        if index == _MATCHED:
            self.position -= symbol != END
            return "back"
        if index + 1 < len(self.cfg.productions[symbol]):
            self.expand(symbol, index + 1, below)
        elif not self.working:
            self.state = "e"
        return "another try"

    def expand(self, head: int, index: int, below: Linked[int]) -> None:
        self.working.append((head, index, below))
        for symbol in reversed(self.cfg.productions[head][index]):
            below = (symbol, below)
        self.pending, self.state = below, "q"

    def configuration(self) -> Step:
        spell = names(self.cfg).__getitem__
        working = shortened(
            spell(symbol) + ("" if index == _MATCHED else subscript(index + 1))
            for symbol, index, _ in reversed(self.working)
        )
        stack = shortened(map(spell, from_top(self.pending)))
        return Step("", self.position, stack, state=self.state, working=working[::-1])
