import re

from hypothesis import assume, given, reject
from hypothesis import strategies as st

from grammar_ls.checks.ignores import ignored_codes
from grammar_ls.document import Document
from grammar_ls.formatter import NotFormatted, format_edits
from grammar_ls.formatter.paragraphs import layout_edits
from grammar_ls.grammar.model import Place
from grammar_ls.output.sets.json import analysis_json
from grammar_ls.text.edits import Span, apply_edits
from tests.support.layouts import layouts
from tests.support.profiles import tries
from tests.support.reading import comments


def before_and_after(text, span=None):
    old = Document(text)
    assume(old.grammar.native)
    try:
        return old, Document(apply_edits(text, format_edits(old, span)))
    except NotFormatted:
        reject()


def meaning(document):
    """Groups are shown as they are written, so their spacing is taken out."""
    data = analysis_json(document.analysis)
    for alternative in (alternative for rule in data["rules"] for alternative in rule["alternatives"]):
        alternative["symbols"] = ["".join(symbol.split()) for symbol in alternative["symbols"]]
    return data, [(finding.code, finding.rule) for finding in document.findings]


def ignores(document):
    grammar = document.grammar
    return [ignored_codes(grammar, Place(rule, rule.start, rule.end)) for rule in grammar.definitions]


def broken(document):
    return [block.text[: block.problems[0].end] for block in document.grammar.blocks if block.problems], [
        rule.text[: rule.end] for rule in document.grammar.definitions if rule.broken
    ]


@tries(33)
@given(layouts())
def test_is_idempotent(text):
    _, new = before_and_after(text)
    assert format_edits(new) == []


@tries(33)
@given(layouts())
def test_keeps_every_comment_and_what_it_ignores(text):
    old, new = before_and_after(text)
    assert comments(new.grammar) == comments(old.grammar)
    assert ignores(new) == ignores(old)


@tries(33)
@given(layouts())
def test_keeps_the_notation_the_sets_and_the_findings(text):
    old, new = before_and_after(text)
    assert meaning(new) == meaning(old)


@tries(33)
@given(layouts())
def test_leaves_broken_rules_as_they_are(text):
    old, new = before_and_after(text)
    assert broken(new) == broken(old)


@tries(33)
@given(layouts())
def test_changes_only_spacing_and_brings_no_other_line_end(text):
    old, new = before_and_after(text)
    assert re.sub(r"[\s\u200b]", "", new.text) == re.sub(r"[\s\u200b]", "", text)
    assert set(re.findall(r"\r\n?|\n", new.text)) <= (set(re.findall(r"\r\n?|\n", old.text)) or {"\n"})


@tries(33)
@given(layouts(), st.data())
def test_a_range_gets_some_of_the_edits_of_the_whole(text, data):
    span = Span(*sorted(data.draw(st.integers(0, len(text))) for _ in range(2)))
    old, new = before_and_after(text, span)
    scan = old.grammar.notation.rule_scanner(old.grammar)
    assert set(layout_edits(old.grammar, scan, span)) <= set(layout_edits(old.grammar, scan, None))
    assert meaning(new) == meaning(old)
