from grammar_ls.text.columns import aligned, ruled


def test_wide_characters_take_two_columns():
    assert list(aligned([("a", "b"), ("名前", "c\x1b")])) == ["a     b", "名前  c␛"]


def test_long_cells_are_folded_to_fit():
    rows = [("rule", "FIRST", "FOLLOW"), ("S", "one two three four five six", "seven eight nine ten $")]
    assert list(ruled(rows, 36)) == [
        "rule  FIRST           FOLLOW",
        "────  ──────────────  ──────────────",
        "S     one two three   seven eight",
        "      four five six   nine ten $",
    ]


def test_a_folded_line_stays_under_its_indented_start():
    assert list(ruled([("#", "text"), ("1", "  one two three four")], 18))[2:] == ["1    one two three", "       four"]


def test_without_a_width_a_row_is_one_line():
    long = "token " * 100 + "last"
    assert list(ruled([("a", "b"), (long, "c")]))[2:] == [f"{long}  c"]
