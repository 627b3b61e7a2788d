"""Which conflicts and left recursions of a grammar are settled, and by which directive."""

from collections.abc import Iterator
from functools import cached_property
from typing import Literal, NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.bitsets import union
from grammar_ls.analysis.cfg import Choice
from grammar_ls.analysis.decisions.hidden import ClimbingFollow, clashes
from grammar_ls.analysis.decisions.operators import OperatorRule, operator_rule
from grammar_ls.analysis.ll.conflicts import DUPLICATE, FIRST_FOLLOW, Conflict
from grammar_ls.analysis.sets.first import Cycles
from grammar_ls.caching import cached_per_object
from grammar_ls.grammar.declarations import Backtrack, Greedy, OrderedAlternatives, Precedence
from grammar_ls.grammar.grammar import Level
from grammar_ls.grammar.model import Block, Place

Directive = Precedence | Greedy | Backtrack

_KINDS = {Precedence: "precedence", Greedy: "greedy", Backtrack: "backtrack"}


class Settlement(NamedTuple):
    kind: Literal["precedence", "order", "greedy", "backtrack"]
    """`order` is that of the alternatives, as in ANTLR 4."""
    keys: tuple[str, ...]
    """The symbols that the directives name. For `order`, the rule."""


class HiddenConflict(NamedTuple):
    """A conflict inside an operator rule that `Analysis.conflicts` leaves out, because of the left recursion.

    In FIRST_FIRST, two operators or operands begin with one token. In FIRST_FOLLOW, an operator can also follow the
    rule, as in `e -> e "|" e | "|" e "|"`.
    """

    kind: str
    rule: int
    choices: tuple[Choice, ...]
    tokens: int
    """If it is open, only those that are not greedy."""
    settlement: Settlement | None


class Decisions:
    """Each part is worked out when it is first asked for."""

    def __init__(self, analysis: Analysis) -> None:
        self.sets, self.cfg, self.conflicts = analysis.sets, analysis.cfg, analysis.conflicts
        self._of_cycle: dict[frozenset[int], OperatorRule | None] = {}

    @cached_property
    def stated(self) -> bool:
        """Whether the file states any decision."""
        return any(self.cfg.grammar.declared(Precedence, Greedy, Backtrack, OrderedAlternatives))

    @cached_property
    def _directives(self) -> list[tuple[Block, Directive]]:
        found = self.cfg.grammar.declared(Precedence, Greedy, Backtrack)
        return [(block, entry) for block, entry in found if isinstance(entry, Directive)]

    def _key(self, directive: Directive) -> str:
        return self.cfg.grammar.terminal_key(directive.symbol.key)

    def _named(self, kind: type[Directive]) -> dict[int, str]:
        keys = (self._key(directive) for _, directive in self._directives if isinstance(directive, kind))
        return {self.cfg.numbers[key]: key for key in keys if key in self.cfg.numbers}

    @cached_property
    def levels(self) -> dict[int, Level]:
        """Of each terminal that has one."""
        precedence = self.cfg.grammar.precedence
        return {symbol: precedence[key] for symbol, key in self._named(Precedence).items() if self.cfg.bits[symbol]}

    @cached_property
    def greedy(self) -> int:
        """The set of the tokens that `%greedy` names."""
        return sum(self.cfg.bits[symbol] for symbol in self._named(Greedy))

    @cached_property
    def backtracking(self) -> frozenset[int]:
        """The rules that `%backtrack` names."""
        return frozenset(symbol for symbol in self._named(Backtrack) if self.cfg.productions[symbol])

    def operator_rule(self, symbol: int) -> OperatorRule | None:
        """The operator rule in whose left recursion `symbol` takes part."""
        cycle = self.sets.cycles.get(symbol)
        if cycle and cycle not in self._of_cycle:
            self._of_cycle[cycle] = operator_rule(self.sets, cycle, self.levels)
        return self._of_cycle[cycle] if cycle else None

    @cached_property
    def operator_rules(self) -> dict[int, OperatorRule]:
        """With levels or without, in file order."""
        found = map(self.operator_rule, self.cfg.in_file_order(self.sets.cycles))
        return {rule.rule: rule for rule in found if rule}

    @cached_property
    def climbing_follow(self) -> ClimbingFollow:
        return ClimbingFollow(self.sets, self.operator_rules.values())

    def written_out_in(self, symbol: int) -> OperatorRule | None:
        """The operator rule whose forms take the place of this helper rule or group."""
        return self._hosts.get(symbol)

    @cached_property
    def _hosts(self) -> dict[int, OperatorRule]:
        rules = [rule for rule in self.operator_rules.values() if rule.parts]
        return {part: rule for rule in rules for part in rule.parts & self.climbing_follow.dissolved}

    def recursion(self, symbol: int) -> Settlement | None:
        """What settles the left recursion of `symbol`."""
        rule = self.operator_rule(symbol) if self.stated else None
        if not (rule and rule.settled):
            return None
        if rule.ordered:
            return Settlement("order", (self.cfg.keys[rule.rule],))
        return Settlement("precedence", tuple(dict.fromkeys(key for own in rule.operators for key in own.keys)))

    def settlement(self, conflict: Conflict) -> Settlement | None:
        if not self._directives or conflict.kind == DUPLICATE:
            return None
        host = self.written_out_in(conflict.symbol)
        if host and self.is_between_operators(conflict):
            return self.recursion(host.rule)
        return self._settle(conflict.kind, conflict.tokens, conflict.symbol, *([host.rule] if host else []))

    def is_between_operators(self, conflict: Conflict) -> bool:
        """Whether the conflict only asks if another operator comes, as in `e -> e ( "^" e )*`."""
        host = self.written_out_in(conflict.symbol) if conflict.kind == FIRST_FOLLOW else None
        forms = (form for form in host.forms if form.symbols[:1] == (host.rule,)) if host else ()
        return any(head == conflict.symbol for form in forms for own in form.before[1:] for head, _ in own)

    def backtracks(self, *symbols: int) -> Settlement | None:
        """The `%backtrack` that names the rule of one of these nonterminals."""
        rules = (rule for rule in map(self.cfg.owner, symbols) if rule in self.backtracking)
        return next((Settlement("backtrack", (self.cfg.keys[rule],)) for rule in rules), None)

    def _settle(self, kind: str, tokens: int, *symbols: int) -> Settlement | None:
        """`%backtrack` names one rule, so it comes before `%greedy`, which holds everywhere."""
        if backtrack := self.backtracks(*symbols):
            return backtrack
        return self.greedy_on(tokens) if kind == FIRST_FOLLOW else None

    def greedy_on(self, tokens: int) -> Settlement | None:
        if not tokens or tokens & ~self.greedy:
            return None
        return Settlement("greedy", tuple(key for s, key in self._named(Greedy).items() if self.cfg.bits[s] & tokens))

    def still_open(self, conflict: Conflict) -> Conflict | None:
        """The conflict on those of its tokens that nothing settles."""
        if self.settlement(conflict):
            return None
        if conflict.kind != FIRST_FOLLOW or not conflict.tokens & self.greedy:
            return conflict
        own, tokens, empty = self.cfg.productions[conflict.symbol], conflict.tokens & ~self.greedy, conflict.pair[1]
        firsts = {index: self.sets.first_of(own[index])[0] & tokens for index in conflict.productions}
        starters = [index for index, first in firsts.items() if first and index != empty] or [conflict.pair[0]]
        involved = tuple(sorted({*starters, empty}))
        narrowed = conflict._replace(pair=(starters[0], empty), productions=involved)
        return narrowed._replace(tokens=tokens, pair_tokens=firsts[starters[0]] or tokens)

    @cached_property
    def open_conflicts(self) -> dict[int, tuple[Conflict, ...]]:
        if not self._directives:
            return self.conflicts
        left = ((symbol, tuple(filter(None, map(self.still_open, own)))) for symbol, own in self.conflicts.items())
        return {symbol: own for symbol, own in left if own}

    @cached_property
    def open_cycles(self) -> Cycles:
        settled = {cycle for cycle in set(self.sets.cycles.values()) if self.recursion(min(cycle))}
        return {symbol: cycle for symbol, cycle in self.sets.cycles.items() if cycle not in settled}

    @cached_property
    def hidden(self) -> list[HiddenConflict]:
        found = []
        for head, rule in self.operator_rules.items():
            for kind, choices, tokens in clashes(self.sets, rule, self.climbing_follow.of(head)):
                settlement = self._settle(kind, tokens, head, *(symbol for symbol, _ in choices))
                tokens &= ~self.greedy if kind == FIRST_FOLLOW and not settlement else -1
                found.append(HiddenConflict(kind, head, choices, tokens, settlement))
        return found

    @cached_property
    def open_hidden(self) -> list[HiddenConflict]:
        """Those of the rules whose left recursion is settled. In the others, the recursion is the thing to mend."""
        hidden = self.hidden if self.stated else []
        return [own for own in hidden if not own.settlement and self.operator_rules[own.rule].settled]

    @cached_property
    def settled(self) -> list[tuple[int, Settlement]]:
        """Each settled operator rule and conflict, by its nonterminal."""
        if not self.stated:
            return []
        found = [(rule, self.recursion(rule)) for rule in self.operator_rules]
        if self._directives:
            conflicts = (c for own in self.conflicts.values() for c in own if not self.is_between_operators(c))
            found += [(conflict.symbol, self.settlement(conflict)) for conflict in conflicts]
            found += [(conflict.rule, conflict.settlement) for conflict in self.hidden]
        return [(symbol, settlement) for symbol, settlement in found if settlement]

    @property
    def decided(self) -> bool:
        """Whether every conflict and all left recursion is settled."""
        return not (self.open_conflicts or self.open_cycles or self.open_hidden)

    @cached_property
    def idle(self) -> list[tuple[Block, Directive]]:
        """The directives that name a symbol of the grammar, but take part in no decision."""
        if not self._directives:
            return []
        cfg = self.cfg
        operators = (operator for rule in self.operator_rules.values() for operator in rule.operators)
        used = {("precedence", key) for operator in operators for key in operator.keys}
        used |= {(settlement.kind, key) for _, settlement in self.settled for key in settlement.keys}
        contested = union(c.tokens for own in self.conflicts.values() for c in own if c.kind == FIRST_FOLLOW)
        for head, rule in self.operator_rules.items():
            hidden = clashes(self.sets, rule, self.climbing_follow.of(head))
            contested |= union(clash.tokens for clash in hidden if clash.kind == FIRST_FOLLOW)
        used |= {("greedy", key) for symbol, key in self._named(Greedy).items() if cfg.bits[symbol] & contested}

        def is_idle(directive: Directive) -> bool:
            symbol = cfg.numbers.get(self._key(directive))
            exists = symbol is not None and bool(cfg.users[symbol] or cfg.productions[symbol])
            return exists and (_KINDS[type(directive)], self._key(directive)) not in used

        return [(block, directive) for block, directive in self._directives if is_idle(directive)]

    def winner(self, head: int, terminal: int) -> tuple[int | None, Settlement] | None:
        """For a cell of the LL(1) table with several productions: the one that is taken, and why.

        No one production wins where the parser tries each. None means that the cell is still a conflict.
        """
        sets, token = self.sets, self.cfg.bits[terminal]
        own = dict(enumerate(self.cfg.productions[head]))
        cell = [index for index, production in own.items() if sets.predict(head, production) & token]
        recursion = self.recursion(head)
        if len(cell) < 2 or (head in sets.cycles and not recursion):
            return None
        if recursion:
            cell = sorted({index for index in self._operand_choices(head, token) if index in cell})
            if len(cell) < 2:
                return next(iter(cell), None), recursion
        conflicts = [conflict for conflict in self.conflicts.get(head, ()) if conflict.tokens & token]
        if any(left and left.tokens & token for left in map(self.still_open, conflicts)):
            return None
        settlement = next(filter(None, map(self.settlement, conflicts)), None) or self.backtracks(head)
        if settlement and settlement.kind == "backtrack":
            return None, settlement
        starters = [index for index in cell if sets.first_of(own[index])[0] & token]
        settlement = self.greedy_on(token) or settlement
        return (starters[0], settlement) if settlement and len(starters) == 1 else None

    def _operand_choices(self, head: int, token: int) -> Iterator[int]:
        rule = self.operator_rule(head)
        assert rule
        for form in rule.forms:
            if form.symbols[:1] != (rule.rule,) and self.sets.predict(rule.rule, form.symbols) & token:
                yield from (index for symbol, index in form.before[0] if symbol == head)

    def places(self, settlement: Settlement) -> list[Place]:
        """Where the directives name the symbols, in file order. For `order`, the name of the rule."""
        if settlement.kind == "order":
            return [self.cfg.place(self.cfg.numbers[settlement.keys[0]])]
        return [
            Place.of(block, directive.symbol)
            for block, directive in self._directives
            if _KINDS[type(directive)] == settlement.kind and self._key(directive) in settlement.keys
        ]

    def describe(self, settlement: Settlement) -> str:
        """What can stand after "settled by", such as "`%greedy else`"."""
        if settlement.kind in ("order", "precedence"):
            return "the order of its alternatives" if settlement.kind == "order" else "precedence"
        names = dict.fromkeys(block.text[start:end] for block, start, end in self.places(settlement))
        return f"`%{settlement.kind} {' '.join(names)}`"


decisions_of = cached_per_object(Decisions)
