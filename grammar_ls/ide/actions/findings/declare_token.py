"""Declare an undefined name as a terminal."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.grammar.declarations import Terminal
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Rule, literal_value
from grammar_ls.ide.actions.action import Action, Change, Offer, Rank
from grammar_ls.ide.actions.context import Context
from grammar_ls.text.edits import Edit
from grammar_ls.text.lines import newline_of


def offers(context: Context) -> Iterator[Offer]:
    """Only in a file that declares its terminals: a first `%token` would make every other word undefined."""
    grammar = context.grammar
    form = grammar.notation.syntax.token_line
    for finding in context.findings_of("undefined-symbol"):
        if form and finding.symbol is not None and (at := _after_last_token_line(grammar)) is not None:
            name = finding.tokens[0]
            edit = Edit(at, at, newline_of(grammar.text) + form.format(name))
            yield Offer(f"Declare {name} as a terminal", partial(Change, (edit,)), (finding,), name)


def _after_last_token_line(grammar: Grammar) -> int | None:
    blocks = [
        block
        for block, entry in grammar.declared(Terminal)
        if literal_value(entry.symbol.key) is None
        if grammar.owns(block) and not isinstance(block, Rule) and not block.problems
    ]
    if not blocks:
        return None
    block, lines = blocks[-1], grammar.lines
    origin = grammar.offset(block)
    end = lines.end(lines.line_of(origin + block.declarations[-1].end)) - origin
    # A comment or a statement may begin on that line and go on below it.
    free = end <= len(block.text) and not any(start < end < stop for start, stop in block.comments)
    return origin + end if free else None


ACTION = Action("declare-token", "quickfix", Rank.LAST_RESORT, offers, for_all="Declare all {} as terminals")
