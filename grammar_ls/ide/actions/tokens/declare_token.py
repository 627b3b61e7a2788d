"""Declare an undefined name as a terminal, which is what the analysis already takes it for."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.document import Document
from grammar_ls.ide.actions.action import Action, Change, Offer, Rank
from grammar_ls.ide.actions.context import Context
from grammar_ls.ide.actions.tokens.token_lines import token_line_edit
from grammar_ls.text.edits import apply_edits


def offers(context: Context) -> Iterator[Offer]:
    for finding in context.findings_of("undefined-symbol") if context.grammar.notation.syntax.token_line else ():
        if finding.symbol is not None:
            name = finding.tokens[0]
            make, for_all = partial(_declared, context.document, name), "Declare every undefined name as a terminal"
            yield Offer(f"Declare {name} as a terminal", make, (finding,), name, for_all)


def _declared(document: Document, name: str) -> Change:
    """A file's first `%token` line asks for all terminals to be declared, so it names the others too."""
    form = document.grammar.notation.syntax.token_line
    edit = token_line_edit(document.grammar, form.format(name))
    before, after = _undefined(document), _undefined(document.edited(apply_edits(document.text, [edit])))
    names = [name, *(other for other in after if other not in before)]
    return Change((token_line_edit(document.grammar, form.format(" ".join(names))),))


def _undefined(document: Document) -> dict[str, None]:
    found = (own for own in document.findings if own.code == "undefined-symbol" and own.symbol is not None)
    return dict.fromkeys(own.tokens[0] for own in found)


ACTION = Action("declare-token", "quickfix", Rank.LARGER_REWRITE, offers)
