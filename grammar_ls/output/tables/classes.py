"""The classes of a grammar, each with the reason for a "no"."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.lr.budget import TooLarge
from grammar_ls.analysis.lr.classes import Membership
from grammar_ls.analysis.lr.resolution import ResolvedTable
from grammar_ls.analysis.lr.table import TITLES
from grammar_ls.analysis.lr.tool import as_built, parser_kind, tool_table
from grammar_ls.analysis.names import symbol_names
from grammar_ls.budget import Progress
from grammar_ls.grammar.declarations import Greedy, Precedence
from grammar_ls.output.tables.conflicts import ll1_conflict_text, lr_conflict_text
from grammar_ls.text.prose import counted


class Verdict(NamedTuple):
    title: str
    holds: bool | None
    reason: str

    @property
    def word(self) -> str:
        return {True: "yes", False: "no", None: "undecided"}[self.holds]


def verdicts(analysis: Analysis, memberships: Iterable[Membership]) -> Iterator[Verdict]:
    """LL(1) first, and then each LR class as soon as it is known."""
    names = symbol_names(analysis.cfg)
    if analysis.ll1 or analysis.conflicts or analysis.sets.cycles:
        yield Verdict("LL(1)", analysis.ll1, ll1_conflict_text(analysis, names))
    else:
        yield Verdict("LL(1)", None, "some text could not be read" if analysis.grammar.rules else "there are no rules")
    for method, holds, table, conflict, reason in memberships:
        if table and conflict:
            reason = lr_conflict_text(table, conflict, names if table.cfg is analysis.cfg else None)
            if table.method != method:
                reason = f"as in the {TITLES[table.method]} table, {reason}"
        elif holds and table and (table.method == method or method != "lr1"):
            reason = counted(len(table.states), "state")
        yield Verdict(TITLES[method], holds, reason)


def resolution(analysis: Analysis, progress: Progress | None = None) -> ResolvedTable | None:
    """The table that the file's precedence or its bottom-up tool resolves, if it has either."""
    grammar = analysis.grammar
    if not (
        any(grammar.declared(Precedence, Greedy)) or (grammar.notation.bottom_up and parser_kind(grammar) != "ll1")
    ):
        return None
    try:
        return tool_table(as_built(analysis), progress=progress)
    except TooLarge:
        return None


def resolution_lines(table: ResolvedTable) -> Iterator[str]:
    count = table.count
    kinds = (count.shift_reduce, "shift/reduce"), (count.reduce_reduce, "reduce/reduce")
    left = " and ".join(f"{number:,} {kind}" for number, kind in kinds if number)
    remain = f"{left} conflict{' remains' if count.remaining == 1 else 's remain'}" if left else "no conflict remains"
    settled = f"the file's declarations settle {counted(count.settled, 'conflict')}, and " * bool(count.settled)
    yield f"In the {TITLES[table.method]} table, {settled}{remain}."
    if conflict := next(table.remaining(), None):
        yield f"The first is {lr_conflict_text(table, conflict)}."
