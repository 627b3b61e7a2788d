"""Doubts about lines that are skipped: a title, rules behind a comment sign, and rules in Markdown text."""

import re
from collections.abc import Iterator

from grammar_ls.grammar.grammar import Remark, Remedy
from grammar_ls.grammar.model import Symbol
from grammar_ls.notations.native.directives import DIRECTIVE, not_a_directive
from grammar_ls.notations.native.doubts.reading import Reading


def title(reading: Reading) -> Iterator[Remark]:
    evidence = reading.evidence
    found = evidence.showing("title")
    if not found:
        return
    lines = [reading.place(*line) for line in found]
    if not evidence.names:
        yield Remark("syntax-error", f"expected a rule: a name, `{evidence.arrow}` and its alternatives", lines[0])
        return
    subject = "this line holds" if len(lines) == 1 else f"this line and {len(lines) - 1} more hold"
    message = f"{subject} no `{evidence.arrow}` rule, and {'are' if lines[1:] else 'is'} skipped as a title"
    if unknown := next(filter(None, (DIRECTIVE.match(line.block.text) for line in lines)), None):
        message += f"\nnote: {not_a_directive(unknown[0])}"
    changes = tuple((line._replace(end=0), "# ") for line in lines)
    yield reading.doubt(message, found, Remedy("Turn the title into a comment", "", changes))


def commented_rules(reading: Reading) -> Iterator[Remark]:
    """Some courses begin each rule with `#`, which leaves nothing to read."""
    head = re.compile(r"(#[ \t]*+)\w++[ \t]*+(?:->|→|::=|=(?=.*['|]))")
    matches = ((s, head.match(s.text, *comment)) for s in reading.evidence.statements for comment in s.comments)
    if found := [(s, Symbol("", match[1], *match.span(1))) for s, match in matches if match]:
        remedy = Remedy("Remove the # before each rule", "", tuple((reading.place(*sign), "") for sign in found))
        yield reading.doubt("`#` is read as the start of a comment, so this file has no rule", found, remedy)


def unfenced(reading: Reading) -> Iterator[Remark]:
    if found := reading.evidence.showing("unfenced"):
        message = (
            "this line looks like a rule, but is skipped as Markdown text\n"
            f"help: only code fences with `{reading.evidence.arrow}` rules are read"
        )
        yield reading.doubt(message, found, Remedy("Go on skipping it", f"%notation {reading.evidence.notation}"))
