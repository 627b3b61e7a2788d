from hypothesis import given
from hypothesis import strategies as st

from grammar_ls.checks.phrases import token_name
from grammar_ls.checks.wording.excerpts import Excerpts
from grammar_ls.document import Document
from tests.support.profiles import tries


@tries(50)
@given(st.integers(0, (1 << 41) - 1))
def test_an_excerpt_has_the_first_members(tokens):
    analysis = Document("s -> " + " ".join(f"k{number * 7 % 40}" for number in range(40))).analysis
    first = analysis.cfg.members(tokens)[:3]
    assert Excerpts(analysis).of(tokens).names == tuple(token_name(analysis.cfg, token) for token in first)
