"""Take back a `%greedy` or `%backtrack` that loses sentences, and rewrite the rule so that it needs none."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.analysis.ll.conflicts import NOT_LL1
from grammar_ls.checks.families.lost_sentences import LOST_SENTENCE
from grammar_ls.document import Document
from grammar_ls.grammar.declarations import Backtrack, Greedy
from grammar_ls.grammar.model import Place
from grammar_ls.ide.actions.action import Action, Change, Offer, Rank
from grammar_ls.ide.actions.context import Context, is_serious
from grammar_ls.rewrites.directives import edited
from grammar_ls.rewrites.fix import fix
from grammar_ls.rewrites.printing.removal import remove_places
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.text.diff import line_edits


def offers(context: Context) -> Iterator[Offer]:
    cfg = context.analysis.cfg
    for finding in context.findings_of(LOST_SENTENCE) if context.grammar.native else ():
        block, start, end = finding.place
        # A place is that of a name, so its directive begins at the last `%` before it.
        opening = block.text.rfind("%", 0, start)
        entries = [own for own in block.declarations if isinstance(own, Greedy | Backtrack)]
        names = [own.symbol for own in entries if block.text.rfind("%", 0, own.symbol.start) == opening]
        if finding.symbol is not None and any(name.start == start for name in names):
            key, place = cfg.keys[cfg.owner(finding.symbol)], Place(block, start if names[1:] else opening, end)
            make = partial(_replaced, context.document, place, key, context.steps)
            yield Offer(f"Rewrite {context.draft.name(key)} to do without this decision", make, (finding,), key)


def _replaced(document: Document, place: Place, key: str, steps: int | None) -> Change:
    undecided = edited(document, remove_places(document.grammar, [place]), "notation").document
    result = fix(undecided, rule=key, steps=steps)
    if _conflicts(result.document) > _conflicts(document):
        raise Refused("no rewrite was found that removes the conflict")
    return Change(line_edits(document.text, result.document.text), result.summary, document=result.document)


def _conflicts(document: Document) -> int:
    return sum(finding.code in NOT_LL1 and is_serious(finding) for finding in document.findings)


ACTION = Action("replace-decision", "quickfix", Rank.FALLBACK, offers, needs_trial=True)
