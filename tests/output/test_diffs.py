import re

from hypothesis import given
from hypothesis import strategies as st

from grammar_ls.output.diffs import diff_lines

texts = st.lists(st.sampled_from([f"{letter}\n" for letter in "aaabcdefgh"]), max_size=25)


@given(texts, texts, texts, texts)
def test_the_hunks_turn_the_old_text_into_the_new(first, old, new, last):
    old, new = first + old + last + old, first + new + last + new
    result, at = [], 0
    for line in list(diff_lines("".join(old), "".join(new), "x.g"))[2:]:
        if hunk := re.match(r"@@ -(\d+),(\d+) \+(\d+),(\d+) @@", line):
            start, size, new_start, new_size = map(int, hunk.groups())
            result, at = result + old[at : start - bool(size)], start - bool(size)
            assert len(result) == new_start - bool(new_size)
            continue
        if line[0] != "+":
            assert old[at] == line[1:]
            at += 1
        result += [line[1:]] * (line[0] != "-")
    assert result + old[at:] == new


def test_three_lines_of_context_and_a_missing_final_newline():
    assert "".join(diff_lines("a\nb\nc\nd\ne", "a\nb\nc\nd\ne\n", "x.g")) == (
        "--- x.g\n+++ x.g\n@@ -2,4 +2,4 @@\n b\n c\n d\n-e\n\\ No newline at end of file\n+e\n"
    )
