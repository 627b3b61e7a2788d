"""On random grammars, against the sentences that the definition of a derivation gives."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grammar_ls import limits
from grammar_ls.document import Document
from grammar_ls.rewrites.fix import fix
from tests.support.grammars import NAMES, bnf_texts
from tests.support.profiles import tries
from tests.support.random_grammars import random_ebnf
from tests.support.rewrite_trials import STEPS, try_actions, try_searches, try_transforms

texts = st.integers(0, 10**6).map(random_ebnf) | bnf_texts(NAMES[:4])


@pytest.fixture(autouse=True)
def short_search(monkeypatch):
    monkeypatch.setattr(limits, "FIX_STEPS", STEPS)


def test_each_transform_keeps_the_language():
    for seed in range(tries(50).max_examples):
        try_transforms(Document(random_ebnf(seed)))


@tries(20)
@given(texts, st.randoms(use_true_random=True))
def test_each_action_keeps_the_language_and_each_comment_once(text, rng):
    try_actions(Document(text), rng)


@tries(20)
@given(texts)
def test_the_searches_keep_the_language_and_are_never_worse(text):
    try_searches(Document(text))


@tries(20)
@given(bnf_texts(NAMES[:3]))
def test_fix_converges_and_says_why_left_recursion_stays(text):
    document = Document(text)
    fixed = fix(document, steps=20 * STEPS)
    if all(document.analysis.productive):
        assert not fixed.document.analysis.left_recursive or fixed.notes
    if fixed.steps and not fixed.notes:
        assert not fix(Document(fixed.document.text), steps=20 * STEPS).steps
