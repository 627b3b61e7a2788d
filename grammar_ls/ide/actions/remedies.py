"""The changes that a finding itself proposes: a suggested name, or each reading of a doubtful text."""

from collections.abc import Iterator

from grammar_ls.checks.finding import Finding
from grammar_ls.document import Document
from grammar_ls.ide.actions.action import Action
from grammar_ls.rewrites.printing.insertion import directive_edit
from grammar_ls.text.edits import Edit


def remedies(document: Document, finding: Finding) -> Iterator[Action]:
    grammar = document.grammar
    for remedy in finding.remedies:
        edits = [directive_edit(grammar, remedy.directive)] if remedy.directive else []
        edits += [Edit(*grammar.span(place), text) for place, text in remedy.replacements]
        yield Action(remedy.title, "quickfix", tuple(edits), preferred=len(finding.remedies) == 1)
