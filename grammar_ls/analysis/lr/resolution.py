"""An LR table whose conflicts are resolved as Bison resolves them, by precedence and associativity."""

from collections.abc import Iterator
from functools import cache, cached_property
from typing import NamedTuple

from grammar_ls.analysis.lr.items import COMPLETE, GOAL
from grammar_ls.analysis.lr.table import LrConflict, LrTable, Row
from grammar_ls.grammar.declarations import Greedy, OrderedAlternatives
from grammar_ls.grammar.grammar import Level
from grammar_ls.graphs import reached


class ConflictCount(NamedTuple):
    """Counted as Bison counts them, in the states that can still be reached."""

    shift_reduce: int
    reduce_reduce: int
    settled: int

    @property
    def remaining(self) -> int:
        return self.shift_reduce + self.reduce_reduce


class ResolvedTable(LrTable):
    """A cell lacks the actions that lose. Where several remain, Bison warns and takes the first."""

    def __init__(self, table: LrTable) -> None:
        super().__init__(table.automaton, table.method)
        self.unresolved = table
        grammar, numbers = self.cfg.grammar, self.cfg.numbers
        self._levels = {numbers[key]: level for key, level in grammar.precedence.items() if key in numbers}
        greedy = (numbers.get(entry.symbol.key) for _, entry in grammar.declared(Greedy))
        self._greedy = {symbol for symbol in greedy if symbol is not None}
        self._ordered = {block for block, _ in grammar.declared(OrderedAlternatives)}
        self._implicit = all((option.name, option.value) != ("default-prec", "false") for _, option in grammar.options)
        self._rows: dict[int, Row] = {}
        self._sources = cache(self.cfg.sources)
        self._production_level = cache(self._find_level)

    def row(self, state: int) -> Row:
        if not (self._levels or self._greedy or self._ordered) or not self.unresolved.clashes(state):
            return self.unresolved.row(state)
        if state not in self._rows:
            self._rows[state] = self._resolved(state)
        return self._rows[state]

    def settled(self, state: int) -> int:
        """The terminals whose conflict is resolved."""
        return self.unresolved.clashes(state) & ~self.clashes(state)

    def _resolved(self, state: int) -> Row:
        shifts, reduce_on = self.unresolved.row(state)
        kept, errors = [], 0
        for item, tokens in zip(self.states[state].complete, reduce_on, strict=True):
            production = self.items.production[item]
            level = self._production_level(*production) if tokens & shifts and production[0] != GOAL else None
            for terminal in self.cfg.members(tokens & shifts):
                bit, ahead = self.cfg.bits[terminal], self._token_level(state, terminal, production[0])
                winner = _winner(level, ahead) or ("shift" if terminal in self._greedy else "")
                shifts &= ~bit if winner in ("reduce", "neither") else -1
                tokens &= ~bit if winner in ("shift", "neither") else -1
                errors |= bit if winner == "neither" else 0
            kept.append(tokens)
        return Row(shifts, tuple(tokens & ~errors for tokens in kept))

    def _find_level(self, head: int, index: int) -> Level | None:
        cfg, grammar = self.cfg, self.cfg.grammar
        rule, alternative = self._sources(head)[index]
        if alternative and alternative.prec:
            return grammar.precedence.get(grammar.terminal_key(alternative.prec.key))
        if alternative and rule in self._ordered and head not in cfg.helpers:
            return Level(-index, alternative.associativity)
        last_first = cfg.productions[head][index][::-1] if self._implicit else ()
        if grammar.notation.bottom_up:
            # For Bison only the last terminal counts, even if it has no level.
            return next((self._levels.get(symbol) for symbol in last_first if cfg.bits[symbol]), None)
        return next(filter(None, map(self._operator_level, last_first)), None)

    def _operator_level(self, symbol: int) -> Level | None:
        """Of a terminal, or of a choice among terminals that all have one level."""
        bodies = self.cfg.productions[symbol] or ((symbol,),)
        levels = {self._levels.get(body[0]) if len(body) == 1 else None for body in bodies}
        return levels.pop() if len(levels) == 1 else None

    def _token_level(self, state: int, terminal: int, head: int) -> Level | None:
        """Where alternatives are ordered, it is that of the first one of `head` that goes on with this token."""
        if head == GOAL or self.cfg.definitions(head)[0] not in self._ordered:
            return self._levels.get(terminal)
        items = self.items
        for item in self.states[state].kernel:
            own, index = items.production[item]
            after_operand = own == head and item - 1 in items.initial[head] and items.after[item - 1] == head
            if (
                after_operand
                and items.after[item] != COMPLETE
                and items.first_of_rest[item - 1][0] & self.cfg.bits[terminal]
            ):
                return self._production_level(head, index)
        return None

    @cached_property
    def reachable(self) -> list[int]:
        """The states that a parser can get to without the shifts that lost."""

        def targets(state: int) -> Iterator[int]:
            lost = self.unresolved.row(state).shifts & ~self.row(state).shifts
            return (to for symbol, to in self.states[state].moves.items() if not self.cfg.bits[symbol] & lost)

        return sorted(reached(self.starts.values(), targets))

    def remaining(self) -> Iterator[LrConflict]:
        return (conflict for state in self.reachable for conflict in self.conflicts_in(state))

    @cached_property
    def count(self) -> ConflictCount:
        shift_reduce = reduce_reduce = settled = 0
        for state in self.reachable:
            shifts, reduce_on = self.row(state)
            reduced = 0
            for item, tokens in zip(self.states[state].complete, reduce_on, strict=True):
                if self.items.production[item][0] == GOAL:
                    shifts |= tokens  # Bison accepts by shifting the end of input.
                else:
                    reduce_reduce += (reduced & tokens).bit_count()
                    reduced |= tokens
            shift_reduce += (shifts & reduced).bit_count()
            settled += self.settled(state).bit_count()
        return ConflictCount(shift_reduce, reduce_reduce, settled)


def _winner(production: Level | None, token: Level | None) -> str:
    """`shift`, `reduce`, `neither` for a syntax error, or nothing if precedence does not tell."""
    if not (production and token):
        return ""
    if production.rank != token.rank:
        return "reduce" if production.rank > token.rank else "shift"
    return {"left": "reduce", "right": "shift", "nonassoc": "neither", "none": ""}[token.associativity]
