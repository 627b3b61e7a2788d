"""Add `%accept` lines that together use every alternative, option and loop."""

from collections.abc import Iterator
from functools import partial

from grammar_ls import limits
from grammar_ls.budget import Budget, OutOfSteps
from grammar_ls.document import Document
from grammar_ls.grammar.declarations import Sample
from grammar_ls.ide.actions.action import Action, Change, Offer, Rank
from grammar_ls.ide.actions.context import Context
from grammar_ls.parsers.result import CannotRun
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.text.edits import Edit, apply_edits
from grammar_ls.text.lines import LINE_END, newline_of
from grammar_ls.text.prose import counted


def offers(context: Context) -> Iterator[Offer]:
    """On the name of the start rule and on a sample, unless there is something to mend first."""
    grammar, block = context.grammar, context.grammar.block_at(context.span.start)
    if not grammar.native or not block or not grammar.rules or grammar.broken or context.findings:
        return
    if context.on_start_rule or any(isinstance(entry, Sample) for entry in block.declarations):
        yield Offer("Add samples that cover the grammar", partial(_added, context.document))


def _added(document: Document) -> Change:
    if doubt := next((remark for remark in document.grammar.remarks if remark.rules), None):
        line = document.grammar.line_number(doubt.place)
        raise Refused(f"how the file is read is in doubt; settle the warning on line {line} first")
    known = {entry.text for _, entry in document.grammar.declared(Sample) if entry.accepts}
    texts = [text for text in _covering_texts(document) if text not in known]
    if not texts:
        raise Refused("the file has them all" if known else "the start rule derives no sentence")
    fitting = [text for text in texts if text is not None and not LINE_END.search(text)]
    # A decision may reject a sentence of the grammar, and a line may not be read as the text that it holds.
    new = document.edited(apply_edits(document.text, [_appended(document, fitting)]))
    failed = {own.place.block for own in new.findings if own.code in ("failed-example", "limit-exceeded")}
    holding = {entry.text for block, entry in new.grammar.declared(Sample) if block not in failed}
    if not (kept := [text for text in fitting if text in holding]):
        raise Refused("none of the missing samples can be written on one line and parsed")
    lost = len(texts) - len(kept)
    note = (
        f"{counted(lost, 'sample')} left out: a decision rejects the sentence, or it fits on no line." if lost else ""
    )
    return Change((_appended(document, kept),), note)


def _covering_texts(document: Document) -> list[str | None]:
    from grammar_ls.analysis.sentences.listing import cover
    from grammar_ls.parsers.lexing.scanner import scanner_of
    from grammar_ls.parsers.lexing.texts import TokenTexts

    cfg, budget = document.analysis.cfg, Budget(limits.SENTENCE_STEPS)
    try:
        texts = TokenTexts(scanner_of(cfg), budget)
        return [*map(texts.sentence, cover(document.analysis.sets, cfg.start[:1], None, budget).sentences)]
    except OutOfSteps:
        raise Refused("the grammar is too large for that") from None
    except CannotRun as stop:
        raise Refused(str(stop)) from None


def _appended(document: Document, texts: list[str]) -> Edit:
    """Below the last sample, or else after an empty line below the last rule."""
    grammar, newline = document.grammar, newline_of(document.text)
    samples = [grammar.offset(block) + entry.end for block, entry in grammar.declared(Sample)]
    last = grammar.definitions[-1]
    at = grammar.lines.end(grammar.lines.line_of(max(samples, default=grammar.offset(last) + last.end)))
    return Edit(at, at, newline * (not samples) + "".join(f"{newline}%accept {text}".rstrip(" ") for text in texts))


ACTION = Action("add-samples", "refactor", Rank.REFACTORING, offers)
