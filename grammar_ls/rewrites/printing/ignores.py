"""An `ignore[...]` comment stays with its rule, though other comments move with their alternatives."""

from grammar_ls.checks.ignores import MARK
from grammar_ls.grammar.comments import comments_on
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Place
from grammar_ls.rewrites.protections import ignore_comments
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.text.edits import Edit, Span
from grammar_ls.text.lines import newline_of


def returned_ignore_comments(old: Grammar, new: Grammar) -> list[Edit]:
    """Edits of the new text that take each such comment back to its rule, if a rewrite has moved it to another."""
    if MARK not in old.text:
        return []
    before, after = _marked(old), _marked(new)
    edits: list[Edit] = []
    for rule in (rule for rule in old.definitions if rule.name.key in new.rules):
        place, key = Place.of(rule, rule), rule.name.key
        lost = [text for text in comments_on(old, place) if MARK in text and text not in ignore_comments(new, key)]
        line_end = old.lines.end(old.lines.line_of(old.span(place).end))
        for text in dict.fromkeys(lost):
            # Comments keep their order, so it is the one with the same number among its equals.
            number = sum(span.start <= line_end for span in before[text.rstrip()]) - 1
            first = new.rules[key][0]
            at = new.lines.starts[new.lines.line_of(new.offset(first) + first.start)]
            edits += [_removal(new, after[text.rstrip()][number]), Edit(at, at, text + newline_of(new.text))]
    if len(set(edits)) < len(edits):
        raise Refused("an `ignore` comment could not be kept with its rule")
    return edits


def _marked(grammar: Grammar) -> dict[str, list[Span]]:
    found: dict[str, list[Span]] = {}
    for block in grammar.blocks:
        for start, end in block.comments:
            if MARK in (text := block.text[start:end]):
                found.setdefault(text.rstrip(), []).append(grammar.span(Place(block, start, end)))
    return found


def _removal(grammar: Grammar, span: Span) -> Edit:
    lines, text = grammar.lines, grammar.text
    first, last = map(lines.line_of, span)
    lead = text[lines.starts[first] : span.start]
    if lead.strip() or text[span.end : lines.end(last)].strip():
        return Edit(span.start - (len(lead) - len(lead.rstrip())) * bool(lead.strip()), span.end, "")
    return Edit(lines.starts[first], lines.starts[last + 1] if last + 1 < len(lines.starts) else len(text), "")
