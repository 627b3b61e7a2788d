"""The steps that several actions share in making their change."""

from collections import Counter
from collections.abc import Callable

from grammar_ls import limits
from grammar_ls.budget import Budget
from grammar_ls.document import Document
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Block, Rule, mentions
from grammar_ls.ide.actions.action import Change
from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.printing.insertion import directive_edit
from grammar_ls.rewrites.printing.writing import write
from grammar_ls.rewrites.refusal import Refused, TooLarge
from grammar_ls.rewrites.result import Fixed
from grammar_ls.rewrites.tidy import tidy
from grammar_ls.text.edits import Edit, apply_edits


def rewritten(document: Document, transform: Callable[[Draft], None], may_grow: bool = False) -> Change:
    """Apply one transform to a draft of the grammar, and print the result."""
    draft = Draft(document, Budget(limits.REWRITE_STEPS, TooLarge))
    transform(draft)
    if not draft.changed:
        raise Refused("there is nothing to change")
    if not may_grow:
        draft.check_growth()
    draft.finish()
    if not may_grow:
        tidy(draft)
    written = write(draft)
    return Change(written.edits, document=written.document)


def fixed(search: Callable[..., Fixed], document: Document, *arguments: object, **named: object) -> Change:
    """The result of a search or a decision, with a message that says what it did and what remains."""
    result = search(document, *arguments, **named)
    if not result.edits:
        raise Refused(result.notes[0] if result.notes else "nothing was found that leaves fewer conflicts")
    return Change(result.edits, result.summary, document=result.document)


def removal(document: Document, edits: list[Edit]) -> Change:
    """Edits that delete text. If that text showed which notation the file is in, a `%notation` line takes its place."""
    grammar = document.grammar
    new = document.reread(apply_edits(document.text, edits))
    if new.notation != grammar.notation:
        directive = directive_edit(grammar, f"%notation {grammar.notation.name}")
        covering = next((edit.start for edit in edits if edit.start < directive.start < edit.end), directive.start)
        edits = [directive._replace(start=covering, end=covering), *edits]
        new = document.reread(apply_edits(document.text, edits))
    if grammar.native and not _rest_reads_alike(grammar, new):
        raise Refused("the rest of the file would be read differently without it")
    return Change(tuple(edits))


def _rest_reads_alike(old: Grammar, new: Grammar) -> bool:
    """Whether the remaining text has no new comment, problem, symbol or rule. A `;` can turn into a terminal."""
    gone, come = set(old.blocks).difference(new.blocks), set(new.blocks).difference(old.blocks)
    return (
        new.terminator in ("", old.terminator)
        and _comments(come) == _comments(gone)
        and sum(len(block.problems) for block in come) <= sum(len(block.problems) for block in gone)
        and _symbols(come) <= _symbols(gone)
        and _heads(come) <= _heads(gone)
    )


def _comments(blocks: set[Block]) -> list[str]:
    return sorted(block.text[start:end] for block in blocks for start, end in block.comments)


def _heads(blocks: set[Block]) -> Counter[str]:
    return Counter(block.name.key for block in blocks if isinstance(block, Rule))


def _symbols(blocks: set[Block]) -> Counter[str]:
    return Counter(symbol.key for block in blocks if isinstance(block, Rule) for symbol in mentions(block.alternatives))
