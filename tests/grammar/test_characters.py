from hypothesis import given
from hypothesis import strategies as st

from grammar_ls.grammar.characters import Chars, class_key, disjoint_parts, terminal_chars
from tests.support.profiles import tries

RANGES = st.lists(st.tuples(st.integers(0, 130), st.integers(0, 4)), min_size=1, max_size=4)
PLAIN = RANGES.map(lambda ranges: Chars.of((first, first + more) for first, more in ranges))
SETS = PLAIN | PLAIN.map(Chars.__invert__)


@tries(200)
@given(SETS)
def test_a_key_gives_its_characters_back(chars):
    assert terminal_chars(class_key(chars)) == chars


@tries(50)
@given(st.lists(SETS, max_size=4))
def test_each_character_of_a_set_is_in_one_part(sets):
    parts = disjoint_parts(sets)
    every = {part for own in parts.values() for part in own}
    for character in map(chr, range(140)):
        assert sum(character in part for part in every) <= 1
        assert all(any(character in part for part in parts[chars]) == (character in chars) for chars in sets)


def test_keys_read_as_classes():
    assert [class_key(Chars.of(text)) for text in ("cab_", "+-", "x")] == ["[_a-c]", "[+#x2D]", '"x"']
    assert class_key(~Chars.of("\n")) == "[^#xA]"
