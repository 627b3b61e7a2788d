import pytest
from hypothesis import given
from hypothesis import strategies as st

from grammar_ls import limits
from grammar_ls.document import Document
from grammar_ls.notations.size import count_words


@pytest.mark.parametrize(
    ("limit", "most", "fits", "more", "what"),
    [
        ("FILE_SIZE", 10, "S -> a b\n", "\n\n", "characters"),
        ("FILE_WORDS", 5, 'start -> "a" | <b>\n', " c", "words and signs"),
        ("FILE_WORDS", 10, "S -> aSb\n", "\n\n", "characters in the compact notation"),
        ("FILE_STATEMENTS", 2, "S -> a\nS -> b\n", "S -> c\n", "definitions and directives"),
        ("FILE_STATEMENTS", 2, "grammar G;\ns : 'a' ;", " t : 'b' ;", "definitions and directives"),
    ],
)
def test_a_file_past_a_limit_gets_one_finding_until_it_shrinks(monkeypatch, limit, most, fits, more, what):
    monkeypatch.setattr(limits, limit, most)
    small = Document(fits)
    assert small.grammar.rules
    for large in small.edited(fits + more), Document(fits + more):
        [finding] = large.findings
        assert finding.code == "limit-exceeded"
        assert finding.message == f"this file has more than {most} {what}, and is not analysed"
        assert large.edited(fits).grammar.rules


TEXTS = st.text('ab"|-> \n', max_size=20)


@given(TEXTS, TEXTS, TEXTS, TEXTS)
def test_words_are_counted_alike_after_an_edit(before, old, new, after):
    old, new = (before + middle + after + " " * 100 for middle in (old, new))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(limits, "FILE_WORDS", 80)
        assert count_words(new, old, count_words(old)) == count_words(new)
