"""The LR parser that a file's own tool builds."""

from weakref import WeakKeyDictionary

from grammar_ls.analysis.analysis import Analysis, analyze
from grammar_ls.analysis.lr.automaton import lr0_automaton
from grammar_ls.analysis.lr.budget import LrBudget, TooLarge
from grammar_ls.analysis.lr.items import Items
from grammar_ls.analysis.lr.resolution import ResolvedTable
from grammar_ls.analysis.lr.table import TITLES, Method, table_from
from grammar_ls.budget import Budget, OutOfSteps, Progress
from grammar_ls.grammar.grammar import Grammar

_BUILT: WeakKeyDictionary[Analysis, Analysis] = WeakKeyDictionary()


def as_built(analysis: Analysis) -> Analysis:
    """The analysis of the productions that the tool builds its LR parser from. Raises `TooLarge`.

    Unless it is `analysis` itself, its symbols have other numbers.
    """
    if analysis not in _BUILT:
        notation = analysis.grammar.notation
        try:
            built = notation.lr_grammar(analysis.grammar)
        except OutOfSteps:
            raise TooLarge(
                f"the options and groups give too many productions, written out as {notation.title} does"
            ) from None
        if built is analysis.grammar:
            return analysis
        _BUILT[analysis] = analyze(built)
    return _BUILT[analysis]


def parser_kind(grammar: Grammar) -> str:
    """`lalr`, unless the file asks its tool for `lr1`, `glr` or `ll1`."""
    return next((option.value for _, option in grammar.options if option.name == "parser"), "lalr")


def tool_table(
    built: Analysis, start: int | None = None, progress: Progress | None = None, budget: Budget | None = None
) -> ResolvedTable:
    """The LALR(1) table, or the LR(1) table if the file asks for it. Raises `TooLarge`, or what `budget` raises."""
    method: Method = "lr1" if parser_kind(built.grammar) == "lr1" else "lalr"
    first, second = LrBudget(TITLES["lr0"], progress), LrBudget(TITLES[method], progress)
    first.whole = second.whole = budget
    return ResolvedTable(table_from(lr0_automaton(Items(built, start), first), method, second))


def parser_conflicts(analysis: Analysis, budget: Budget) -> int | None:
    """The conflicts that a bottom-up tool reports. None for another notation, or a file that is held to LL(1).

    Raises `TooLarge`, or what `budget` raises.
    """
    grammar = analysis.grammar
    if not grammar.notation.bottom_up or parser_kind(grammar) == "ll1":
        return None
    return tool_table(as_built(analysis), budget=budget).count.remaining
