"""Add `%skip` lines for the usual kinds of comment."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.grammar.declarations import Sample, Skip, Terminal
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import literal_key
from grammar_ls.ide.actions.action import Action, Change, Offer, Rank
from grammar_ls.ide.actions.context import Context
from grammar_ls.ide.actions.tokens.token_lines import token_line_edit
from grammar_ls.text.prose import listed, quoted

_STYLES = (
    {"//": r"\/\/[^\n]*", "/* */": r"\/\*(.|\n)*?\*\/"},
    {"#": r"#[^\n]*"},
    {"(* *)": r"\(\*(.|\n)*?\*\)"},
)


def offers(context: Context) -> Iterator[Offer]:
    """On a `%token` line or the start rule's name while nothing is skipped, and on a sample that holds a comment."""
    grammar = context.grammar
    if not grammar.native or not (block := grammar.block_at(context.span.start)):
        return
    skipped = {entry.pattern for _, entry in grammar.declared(Skip)}
    failed = tuple(context.findings_of("failed-example"))
    samples = [own.text for found in failed for own in found.place.block.declarations if isinstance(own, Sample)]
    on_tokens = any(isinstance(entry, Terminal) for entry in block.declarations)
    # A textbook's `S -> a S b` has no use for comments.
    invited = not skipped and (
        on_tokens or (context.on_start_rule and any(grammar.tokens.values()) and not context.findings)
    )
    for number, style in enumerate(_STYLES):
        missing = {
            signs: pattern
            for signs, pattern in style.items()
            if pattern not in skipped and not _is_used(context, signs.split()[0])
        }
        met = any(signs.split()[0] in text for signs in missing for text in samples)
        if missing and (met or invited):
            title = f"Skip {listed([*map(quoted, missing)])} comments"
            make = partial(_added, grammar, [*missing.values()])
            yield Offer(title, make, failed if met else (), str(number), needs_trial=met)


def _is_used(context: Context, sign: str) -> bool:
    cfg = context.analysis.cfg
    return (symbol := cfg.numbers.get(literal_key(sign))) is not None and bool(cfg.users[symbol])


def _added(grammar: Grammar, patterns: list[str]) -> Change:
    return Change(tuple(token_line_edit(grammar, f"%skip /{pattern}/") for pattern in patterns))


ACTION = Action("skip-comments", "quickfix", Rank.DECLARATION, offers)
