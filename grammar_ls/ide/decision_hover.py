"""What the hover says about decisions: what settles a conflict, and how tightly an operator binds."""

from collections.abc import Iterator

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.decisions.decisions import Decisions, Settlement, decisions_of
from grammar_ls.grammar.declarations import Precedence
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Place
from grammar_ls.ide.token_lists import shown_tokens
from grammar_ls.text.markup import Markup
from grammar_ls.text.prose import listed

_MOST_TOKENS = 4
_MOST_SENTENCES = 3
_EFFECTS = {"greedy": ": the parser goes on", "backtrack": ": the parser tries each alternative"}
_GROUPINGS = {
    "left": ", and groups to the left",
    "right": ", and groups to the right",
    "nonassoc": ", and cannot be chained",
    "none": "",
}


def settlements(analysis: Analysis, rule: int, markup: Markup, at: Place | None = None) -> list[str]:
    """A sentence for each settled conflict of a rule, or only for those whose alternatives hold `at`."""
    decisions = decisions_of(analysis)
    if not decisions.stated:
        return []
    cfg, found = analysis.cfg, dict[str, None]()

    def is_here(head: int, indexes: tuple[int, ...]) -> bool:
        places = (cfg.place(head, index) for index in indexes)
        return at is None or any(own.block is at.block and own.start < at.end and at.start < own.end for own in places)

    def said(subject: str, settlement: Settlement) -> str:
        by = decisions.describe(settlement)
        by = markup.code(by[1:-1]) if by.startswith("`") else by
        return f"{subject} is settled by {by}{_EFFECTS.get(settlement.kind, '')}."

    if settlement := decisions.recursion(rule):
        productions = enumerate(cfg.productions[rule])
        if is_here(rule, tuple(index for index, own in productions if analysis.sets.recurs_at(rule, own) is not None)):
            found[said("The left recursion", settlement)] = None
    for head, indexes, tokens, settlement in _settled_conflicts(decisions, rule):
        if len(found) < _MOST_SENTENCES and is_here(head, indexes):
            shown, more = shown_tokens(cfg, tokens, 0, _MOST_TOKENS)
            words = [markup.code(cfg.spell(token)) for token in shown] + [f"{more:,} more"] * bool(more)
            found[
                said(f"The conflict on {listed(words, most=len(words))}" if words else "The conflict", settlement)
            ] = None
    return list(found)


def _settled_conflicts(decisions: Decisions, rule: int) -> Iterator[tuple[int, tuple[int, ...], int, Settlement]]:
    for head in (rule, *decisions.cfg.helpers_of(rule)):
        for conflict in decisions.conflicts.get(head, ()):
            if settlement := decisions.settlement(conflict):
                yield head, conflict.productions, conflict.tokens, settlement
    for hidden in decisions.hidden if decisions.recursion(rule) else ():
        if hidden.rule == rule and hidden.settlement:
            yield rule, tuple(index for head, index in hidden.choices if head == rule), hidden.tokens, hidden.settlement


def precedence(grammar: Grammar, key: str, markup: Markup) -> str:
    """The level of an operator, and its neighbours. Nothing if it has none."""
    level = grammar.precedence.get(grammar.terminal_key(key))
    if level is None:
        return ""
    openers = [entry.symbol.text for _, entry in grammar.declared(Precedence) if entry.opens_level]
    looser, tighter = openers[: level.rank - 1][-1:], openers[level.rank :][:1]
    beside = [
        *(f"tighter than {markup.code(own)}" for own in looser),
        *(f"looser than {markup.code(own)}" for own in tighter),
    ]
    binds = f" It binds {' and '.join(beside)}." if beside else ""
    return f"It has precedence level {level.rank} of {len(openers)}{_GROUPINGS[level.associativity]}.{binds}"
