"""On random grammars, against the sentences that the definition of a derivation gives."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grammar_ls import limits
from grammar_ls.document import Document
from grammar_ls.ide.actions.actions import actions_at
from grammar_ls.rewrites.fix import fix
from grammar_ls.rewrites.search import score
from grammar_ls.text.edits import Span, apply_edits
from tests.support.grammars import NAMES, bnf_texts, ebnf_texts
from tests.support.rewriting import assert_same_language, comments, made

fewer = settings(max_examples=settings().max_examples // 3)


@pytest.fixture(autouse=True)
def short_search(monkeypatch):
    """Most random grammars are ambiguous, and would use up any budget."""
    monkeypatch.setattr(limits, "FIX_STEPS", 30_000)


@st.composite
def commented_texts(draw):
    """Some alternatives begin a line, and some have a comment."""
    first, *parts = draw(bnf_texts(NAMES[:4]) | ebnf_texts(NAMES[:3])).split(" | ")
    bars = st.sampled_from([" | ", " | ", "\n  | ", " # c{}\n  | ", " /* c{} */ | ", "\n  // c{}\n  | "])
    return first + "".join(draw(bars).format(number) + part for number, part in enumerate(parts))


@fewer
@given(commented_texts(), st.data())
def test_each_action_keeps_the_language_and_each_comment_once(text, data):
    document = Document(text)
    starts = [document.grammar.offset(rule) for rule in document.grammar.definitions]
    anywhere = data.draw(st.lists(st.tuples(st.integers(0, len(text)), st.integers(0, 6)), max_size=4))
    for start, length in [*((start, 0) for start in starts), *anywhere]:
        for action in actions_at(document, Span(start, min(start + length, len(text)))):
            if action.kind != "quickfix" and not action.title.startswith("Make"):
                action = made(document, action)
                assert "cannot be written" not in action.disabled
                new = Document(apply_edits(text, action.edits))
                assert_same_language(document, new, 3)
                assert sorted(comments(new)) == sorted(comments(document))


@fewer
@given(commented_texts())
def test_fix_keeps_the_language_is_never_worse_and_converges(text):
    document = Document(text)
    fixed, steps, notes = fix(document)
    fresh = Document(fixed.text)
    assert_same_language(document, fresh, 3)
    assert score(fresh.analysis) < score(document.analysis) if steps else fixed.text == text
    assert symbols(fresh) <= limits.GROWTH * symbols(document) + 3 * limits.GROWTH_ALLOWANCE
    if steps and not any("larger" in note or "steps" in note for note in notes):
        assert not fix(fresh).steps


@given(bnf_texts(NAMES[:3]))
def test_fix_removes_all_left_recursion_from_rules_that_derive_sentences(text):
    document = Document(text)
    if all(document.analysis.productive):
        fixed, _, notes = fix(document)
        assert not fixed.analysis.left_recursive or any("larger" in note or "steps" in note for note in notes)


def symbols(document):
    return sum(1 + len(production) for own in document.analysis.cfg.productions for production in own)
