"""Remove an alternative that repeats an earlier one."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.analysis.ll.conflicts import DUPLICATE, Conflict
from grammar_ls.document import Document
from grammar_ls.ide.actions.action import Action, Change, Offer, Rank
from grammar_ls.ide.actions.changes import removal
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.printing.removal import remove_alternative


def offers(context: Context) -> Iterator[Offer]:
    for finding in context.findings_of(DUPLICATE):
        assert finding.conflict
        if context.doubt:
            return
        make, subject = partial(_removed, context.document, finding.conflict), context.grammar.span(finding.place).start
        yield Offer(
            "Remove the duplicate alternative", make, (finding,), str(subject), "Remove every duplicate alternative"
        )


def _removed(document: Document, conflict: Conflict) -> Change:
    rule, alternative = document.analysis.cfg.sources(conflict.symbol)[conflict.pair[1]]
    assert alternative
    return removal(document, remove_alternative(document.grammar, rule, alternative))


ACTION = Action("remove-duplicate", "quickfix", Rank.CAUSE, offers, needs_trial=True)
