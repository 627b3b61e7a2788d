from hypothesis import given
from hypothesis import strategies as st

from grammar_ls.text.series import Series

ITEMS = st.lists(st.builds(lambda word: [word], st.sampled_from(["", "a", "b", "ab"])), max_size=4)


def word(item):
    return item[0]


def initial(item):
    return item[0][:1] or None


def derived(series):
    groups = [(key, [*map(id, items)]) for key, items in series.grouped(initial).items()]
    return series.map(word), series.map(word).map(len), [*series.where(word)], dict(series.tally(word)), groups


@given(ITEMS, st.lists(st.tuples(st.integers(0, 6), st.integers(0, 2), ITEMS, st.booleans()), max_size=6))
def test_values_derived_from_a_spliced_series_equal_fresh_ones(items, splices):
    versions = [Series(items)]
    for start, length, added, ask in splices:
        if ask:
            derived(versions[-1])
        versions.append(versions[-1].spliced(min(start, len(versions[-1])), start + length, added))
    for series in reversed(versions):
        assert derived(series) == derived(Series(series))


def test_only_new_items_are_visited():
    seen = []
    see = seen.append
    old = Series("abcd")
    old.map(see)
    new = old.spliced(1, 3, ["x", old[2]])
    new.map(see)
    assert seen == [*"abcdx"]
    assert (new.changes_since(old), old.changes_since(new)) == ([*"bcxc"], None)
