"""What is said about an `%accept` or `%reject` line."""

import re

from grammar_ls.checks.rejections import mismatch
from grammar_ls.document import Document
from grammar_ls.parsers.result import CannotRun
from grammar_ls.parsers.tree_forms import draw_tree
from grammar_ls.text.markup import Markup

_MOST_LINES = 100


def sample_hover(document: Document, text: str, start: str | None, accepts: bool, markup: Markup) -> str:
    """The tree of an input, or where it fails. Nothing if it should not fail, as its diagnostic says that."""
    try:
        parse = document.parse(text, start=start)
    except CannotRun as stop:
        return f"Neither accepted nor rejected:\n\n{markup.block([str(stop)])}"
    if parse.failure and accepts:
        return ""
    if parse.failure:
        reason = re.sub(r"`(.+?)`", r"\1", mismatch(parse.cfg, parse.tokens, parse.failure))
        return f"Rejected at token {parse.failure.at + 1}:\n\n{markup.block([reason])}"
    assert parse.tree
    verdict = "Accepted, with more than one tree. This is one of them:" if parse.ambiguous else "Accepted:"
    return f"{verdict}\n\n{markup.block(draw_tree(parse.tree, _MOST_LINES))}"
