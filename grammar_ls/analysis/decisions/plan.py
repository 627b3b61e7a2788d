"""The plan of a top-down parser: for each nonterminal, what to do on each token.

The LL(1) parser, the deciding parser and both kinds of generated parser follow it, so they cannot disagree.
"""

from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.bitsets import overlap, union
from grammar_ls.analysis.cfg import END, Choice, Kind, Production
from grammar_ls.analysis.decisions.decisions import HiddenConflict, decisions_of
from grammar_ls.analysis.decisions.forms import Form
from grammar_ls.analysis.decisions.hidden import parting
from grammar_ls.analysis.decisions.operators import Occurrence, Operator, OperatorRule
from grammar_ls.analysis.decisions.rows import Branch, Row, branch_of, nested_powers
from grammar_ls.analysis.decisions.spinning import stop_spinning
from grammar_ls.analysis.ll.conflicts import Conflict, Ignored, find_conflicts
from grammar_ls.analysis.sets.sets import Sets
from grammar_ls.graphs import reached


class Obstacles(NamedTuple):
    """What is neither settled nor ignored."""

    left_recursive: list[int]
    conflicts: list[Conflict]
    hidden: list[HiddenConflict]

    def __bool__(self) -> bool:
        return any(self)


class Plan:
    """It covers the rules that `starts` lead to. In a conflict that nothing settles, the earlier alternative wins.

    Without `nonassoc`, `%nonassoc` is read as `%left`, so that it rules out no sentence.
    """

    def __init__(
        self,
        analysis: Analysis,
        starts: Iterable[int] | None = None,
        ignored: Ignored = lambda _: False,
        nonassoc: bool = True,
    ) -> None:
        self.cfg, self.decisions = analysis.cfg, decisions_of(analysis)
        self.starts = self.cfg.start if starts is None else tuple(starts)
        self.sets = _ended_after(analysis.sets, self.starts)
        """In these, the end of input follows each start rule."""
        self.ignored, self.nonassoc, self.productive = ignored, nonassoc, analysis.productive
        self.struck: list[int] = []
        """The nonterminals that lost a cell in which they would come round again without reading a token."""
        self._rows: dict[int, Row] = {}
        self._loops: dict[int, Row] = {}
        self._spinning_stopped = False

    @cached_property
    def nonterminals(self) -> list[int]:
        """All that the start rules lead to, in file order."""
        return self._reached(lambda head: chain(*self.cfg.productions[head]))

    @cached_property
    def called(self) -> list[int]:
        """The same, without the helpers that are only written out in operator rules."""
        rows = (self.row, self.operators)
        return self._reached(lambda head: (s for row in rows for own in row(head).branches for s in own.form.symbols))

    def _reached(self, successors: Callable[[int], Iterable[int]]) -> list[int]:
        found = set(reached(self.starts, lambda head: filter(self.cfg.productions.__getitem__, successors(head))))
        return [symbol for symbol in self.cfg.nonterminals if symbol in found]

    @cached_property
    def conflicts(self) -> list[Conflict]:
        """Settled or not. One elsewhere in the grammar does not matter to a parser that starts here."""
        same = self.sets.follow == self.decisions.sets.follow
        found = self.decisions.conflicts if same else find_conflicts(self.sets, self.nonterminals)
        return [conflict for head in self.nonterminals for conflict in found.get(head, ())]

    @cached_property
    def left_recursive(self) -> list[int]:
        """Settled or not."""
        return [head for head in self.nonterminals if head in self.sets.cycles and head not in self.cfg.helpers]

    @cached_property
    def climbing(self) -> dict[int, OperatorRule]:
        """The operator rules that have their levels."""
        rules = self.decisions.operator_rules if self.decisions.stated and self.left_recursive else {}
        return {head: rules[head] for head in self.left_recursive if head in rules and rules[head].settled}

    @cached_property
    def obstacles(self) -> Obstacles:
        decisions = self.decisions
        # A parse of one of an operator rule's helpers alone would lose its operator to the climbing inside it.
        inner = {start for start in self.starts if decisions.written_out_in(start)} if self.climbing else set()
        recursive = [head for head in self.left_recursive if head in inner or not decisions.recursion(head)]
        conflicts = [own for own in map(decisions.still_open, self.conflicts) if own and not self.ignored(own)]
        hidden = [own for own in decisions.open_hidden if own.rule in self.climbing] if self.climbing else []
        return Obstacles(recursive, conflicts, [own for own in hidden if not self.ignored(_as_conflict(own))])

    @property
    def runnable(self) -> bool:
        return not self.obstacles.left_recursive

    @cached_property
    def backtracks(self) -> bool:
        rows = (row(head) for head in self.called for row in (self.row, self.operators))
        return bool(self.decisions.backtracking) and any(row.tried for row in rows)

    def row(self, head: int) -> Row:
        """How `head` begins. For an operator rule, these are its operands and prefix operators."""
        if not self._spinning_stopped:
            self._spinning_stopped = True
            self.struck += stop_spinning(self.sets, self.nonterminals, self.row, [*map(self.operators, self.climbing)])
        if head not in self._rows:
            self._rows[head] = self._operands(self.climbing[head]) if head in self.climbing else self._plain(head)
        return self._rows[head]

    def operators(self, head: int) -> Row:
        """How an operator rule goes on after an operand. Any other nonterminal has no branches here."""
        if head not in self.climbing:
            return _NO_OPERATORS
        self.row(head)
        if head not in self._loops:
            self._loops[head] = self._infix(self.climbing[head])
        return self._loops[head]

    def choose(self, head: int, lookahead: int) -> Choice | None:
        """The entry of the LL(1) table, in a plan that neither climbs nor backtracks."""
        numbers = self.row(head).numbers_on(lookahead)
        return (head, numbers[0]) if numbers else None

    @cached_property
    def _nested_powers(self) -> dict[Occurrence, int]:
        return nested_powers(self.climbing.values())

    def _branch(self, rule: OperatorRule, operator: Operator) -> Branch:
        branch = branch_of(rule, operator)
        return branch if self.nonassoc else branch._replace(forbidden=0)

    def _plain_branch(self, head: int, index: int) -> Branch:
        production: Production = self.cfg.productions[head][index]
        powers = tuple(self._nested_powers.get((head, index, dot), 0) for dot in range(len(production)))
        return Branch(Form.of((head, index), production), powers)

    def _plain(self, head: int) -> Row:
        branches = [self._plain_branch(head, index) for index in range(len(self.cfg.productions[head]))]
        row = self._row(head, [(branch, self.sets.first_of(branch.form.symbols)[0]) for branch in branches])
        if self.cfg.kind(head) is not Kind.LOOP:
            return row
        if self.decisions.backtracking and self.sets.first_of(branches[0].form.symbols)[1]:
            # A trial inside the body can end in its being empty, so each round must show that it has read a token.
            row = Row(branches, [self.sets.first[head], self.sets.follow[head]], self.sets.first[head], None)
        row.default = branches[1]
        return row

    def _operands(self, rule: OperatorRule) -> Row:
        sets = self.sets
        starts = [(Branch(form, (0,) * len(form.symbols)), sets.first_of(form.symbols)[0]) for form in rule.operands]
        starts += [
            (self._branch(rule, operator), operator.tokens) for operator in rule.operators if operator.kind == "prefix"
        ]
        order = {form: number for number, form in enumerate(rule.forms)}
        return self._row(rule.rule, sorted(starts, key=lambda start: order[start[0].form]))

    def _infix(self, rule: OperatorRule) -> Row:
        infix = [operator for operator in rule.operators if operator.kind != "prefix"]
        starts = [(self._branch(rule, operator), operator.tokens & ~self.cfg.bits[END]) for operator in infix]
        tried = self._tried(rule.rule, starts)
        for operator in infix if self.decisions.backtracking else ():
            if self.sets.first_of(operator.form.symbols[1:])[1]:
                tried |= operator.tokens
        for conflict in self.decisions.hidden if self.decisions.backtracking else ():
            if conflict.rule == rule.rule and conflict.settlement and conflict.settlement.kind == "backtrack":
                tried |= conflict.tokens * any(choice in conflict.choices for op in infix for choice in op.form.choices)
        return Row([branch for branch, _ in starts], [tokens for _, tokens in starts], tried, None)

    def _row(self, head: int, starts: list[tuple[Branch, int]]) -> Row:
        """`starts` has the FIRST set of each branch."""
        sets, follow = self.sets, self.sets.follow[head]
        empty = [sets.first_of(branch.form.symbols)[1] for branch, _ in starts]
        predicts = [(branch, first | follow * own) for (branch, first), own in zip(starts, empty, strict=True)]
        tried = self._tried(head, predicts)
        greedy = self.decisions.greedy & union(first for _, first in starts) & ~tried
        tokens = [first | (follow & ~greedy) * own for (_, first), own in zip(starts, empty, strict=True)]
        for number, (branch, _) in enumerate(starts) if greedy and head in self.climbing else ():
            tokens[number] &= ~self._yielded(branch.form, starts, greedy)
        default = next((branch for (branch, _), own in zip(starts, empty, strict=True) if own), None)
        return Row([branch for branch, _ in starts], tokens, tried, default)

    def _yielded(self, form: Form, starts: list[tuple[Branch, int]], greedy: int) -> int:
        """The greedy tokens that another form reads inside a written-out helper which this form leaves empty."""
        tokens = 0
        for other, _ in starts:
            if other.form != form:
                pair = parting(form, other.form)
                mine, theirs = (self.sets.first_of(self.cfg.productions[head][index])[0] for head, index in pair)
                tokens |= greedy & theirs & ~mine
        return tokens

    def _tried(self, head: int, starts: list[tuple[Branch, int]]) -> int:
        decisions = self.decisions
        shared = overlap(tokens for _, tokens in starts) if decisions.backtracking else 0
        if not shared or decisions.backtracks(head):
            return shared
        tried, clashing = 0, [(branch.form, tokens) for branch, tokens in starts if tokens & shared]
        for number, (form, tokens) in enumerate(clashing) if head in self.climbing else ():
            for earlier, others in clashing[:number]:
                if tokens & others and earlier != form and decisions.backtracks(parting(earlier, form)[0][0]):
                    tried |= tokens & others
        return tried


_NO_OPERATORS = Row([], [], 0, None)


def _as_conflict(hidden: HiddenConflict) -> Conflict:
    """It has the code and the place of the finding, which is all that an `ignore` comment goes by."""
    head, index = hidden.choices[-1]
    return Conflict(hidden.kind, head, (index, index), hidden.tokens, (index,), hidden.tokens)


def _ended_after(sets: Sets, starts: tuple[int, ...]) -> Sets:
    cfg, follow, agenda = sets.cfg, sets.follow.copy(), list(starts)
    while agenda:
        head = agenda.pop()
        if cfg.productions[head] and not follow[head] & cfg.bits[END]:
            follow[head] |= cfg.bits[END]
            agenda += (last for own in cfg.productions[head] for last in sets.right_corners(own))
    return sets._replace(follow=follow)
