from hypothesis import given
from hypothesis import strategies as st

from grammar_ls.notations.pieces import Piece, cut

TEXTS = st.lists(st.sampled_from(["a\n", "b\n", " c\n", "!\n", "\n", "d"]), max_size=12)


def read_paragraph(text, at, state):
    """A line and the indented ones after it. Each `!` turns the state."""
    end = at
    while end == at or text.startswith(" ", end):
        end = text.find("\n", end) + 1 or len(text)
    return Piece([text[at:end], bool(state)], end - at, end - at, bool(state) != ("!" in text[at:end]))


@given(TEXTS, st.lists(st.tuples(st.integers(0, 12), st.integers(0, 1), TEXTS.map(lambda new: new[:2])), max_size=4))
def test_several_changes_at_once_equal_a_fresh_cut(lines, changes):
    before = cut("".join(lines), read_paragraph, None)
    for at, removed, inserted in changes:
        lines[at : at + removed] = inserted
    after, fresh = (cut("".join(lines), read_paragraph, previous) for previous in (before, None))
    assert (list(after.pieces), after.starts) == (list(fresh.pieces), fresh.starts)
    assert len(set(map(id, after.contents))) == len(after.contents)


def test_the_text_between_two_changes_is_not_read_again():
    read = []

    def counting(text, at, state):
        read.append(at)
        return read_paragraph(text, at, state)

    middle = "".join(f"line {number}\n" for number in range(100))
    before = cut(f"first\n{middle}last\n", read_paragraph, None)
    after = cut(f"First\nnew\n{middle}Last\n", counting, before)
    assert len(read) <= 5
    assert all(old is new for old, new in zip(before.contents[1:-1], after.contents[2:-1], strict=True))
