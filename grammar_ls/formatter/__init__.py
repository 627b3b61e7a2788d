"""The formatter. It changes only the spacing between words, and reads its result again before it gives it out."""

from collections.abc import Hashable

from grammar_ls.document import Document
from grammar_ls.formatter.paragraphs import layout_edits
from grammar_ls.formatter.words import Formattable
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Block, Rule
from grammar_ls.grammar.sameness import shape
from grammar_ls.text.characters import clean
from grammar_ls.text.edits import Edit, Span, apply_edits


class NotFormatted(Exception):
    """The file is left as it is. The message says why."""


class OtherNotation(NotFormatted):
    """The file is in a notation that is not formatted."""


def format_edits(document: Document, span: Span | None = None) -> list[Edit]:
    """One edit for each stretch of spacing that changes, in the whole text or in the rules that `span` touches."""
    grammar = document.grammar
    if not grammar.supported:
        remark = grammar.remarks[0]
        raise (OtherNotation if remark.code == "unsupported-file" else NotFormatted)(remark.message)
    if not isinstance(grammar.notation, Formattable):
        title = grammar.notation.title
        raise OtherNotation(f"this file is written for {title}, and only BNF, compact BNF and EBNF are formatted")
    edits = layout_edits(grammar, grammar.notation.rule_scanner(grammar), span)
    if edits and not _reads_alike(grammar, document.reread(apply_edits(grammar.text, edits))):
        raise NotFormatted(
            "in another layout this file would be read differently; "
            f"give every rule the arrow `{grammar.arrow}`, and write `%notation {grammar.notation.name}` at the top"
        )
    return edits


def _reads_alike(old: Grammar, new: Grammar) -> bool:
    if (old.notation, old.arrow, old.terminator) != (new.notation, new.arrow, new.terminator):
        return False
    before, after = ([block for block in grammar.blocks if clean(block.text).strip()] for grammar in (old, new))
    return len(before) == len(after) and all(
        a is b or _meaning(a) == _meaning(b) for a, b in zip(before, after, strict=True)
    )


def _meaning(block: Block) -> Hashable:
    """What a block means, wherever its parts stand."""
    rule = (block.name.key, shape(block.alternatives)) if isinstance(block, Rule) else None
    declared = tuple((entry.symbol and entry.symbol.key, entry.meaning()) for entry in block.declarations)
    return rule, declared, bool(block.problems), tuple(block.text[start:end] for start, end in block.comments)
