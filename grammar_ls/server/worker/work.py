"""Functions for the worker. They stand apart so that it need not import pygls, nor the server what they import."""

from grammar_ls import limits
from grammar_ls.checks.finding import Explanation
from grammar_ls.document import Document
from grammar_ls.ide.actions import menu
from grammar_ls.ide.actions.action import Change
from grammar_ls.server.features.shown import Key, capped, explainable
from grammar_ls.text.markup import Markup


def explain(document: Document) -> dict[Key, Explanation]:
    from grammar_ls.checks.explain.explanations import explanations

    findings = capped(document.findings)
    indices = explainable(findings)
    found = explanations(document.analysis, [findings[at] for at in indices.values()], limits.EDITOR_EXPLAIN_STEPS)
    return {key: explanation for key, explanation in zip(indices, found, strict=True) if explanation}


def make_change(document: Document, key: menu.Key) -> Change:
    return menu.resolve(document, key)._replace(document=None)


def describe_sample(document: Document, text: str, start: str | None, markup: Markup) -> str:
    from grammar_ls.ide.sample_hover import sample_hover

    return sample_hover(document, text, start, markup)
