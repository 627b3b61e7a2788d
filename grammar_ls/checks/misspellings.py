"""Likely misspellings: words at an edit distance of one from a name."""

from collections.abc import Collection, Iterable, Iterator

_SHORTEST = 4
"""Letters. Shorter names are one edit from too many words, and `t157` is no misspelling of `r157`."""


def misspellings(words: Iterable[str], names: Iterable[str], unused: Collection[str] = ()) -> dict[str, str]:
    """For each word that is one edit away from a name, that name. A change of case alone does not count.

    A short name counts only if it is `unused`, or if two of its three letters are swapped.
    """
    stems: dict[str, list[str]] = {}
    starts, ends, edges, lengths = set(), set(), set(), set[int]()
    for word in words:
        lengths.update(range(len(word) - 1, len(word) + 2))
        starts.add(word[:2])
        ends.add(word[-2:])
        edges.add(word[:1] + word[-1:])
        for stem in _stems(word):
            stems.setdefault(stem, []).append(word)
    letters = {letter for stem in stems if len(stem) <= 3 for letter in stem if letter.isalpha()}
    found: dict[str, str] = {}
    names = [name for name in names if len(name) in lengths] if stems else []
    # One edit leaves the first two letters, the last two, or the first and the last.
    alike = (name for name in names if name[:2] in starts or name[-2:] in ends or name[:1] + name[-1:] in edges)
    for name in [*alike, *(name for name in names if len(name) <= 3 and letters & {*name})]:
        size = sum(map(str.isalpha, name))
        for stem in stems.keys() & _stems(name) if size > 1 else ():
            for word in stems[stem]:
                likely = (
                    size >= _SHORTEST
                    or (name in unused and len(word) > 1)
                    or (size == 3 and sorted(word) == sorted(name))
                )
                if likely and word not in found and _is_one_edit(word, name):
                    found[word] = name
    return found


def _stems(word: str) -> Iterator[str]:
    """The word, and it with any one character dropped. Two words one edit apart have one of these in common."""
    yield word
    for index in range(min(len(word), 100)):
        yield word[:index] + word[index + 1 :]


def _is_one_edit(word: str, name: str) -> bool:
    """Whether one character is added, dropped or changed, or two are swapped."""
    if word.casefold() == name.casefold():
        return False
    if len(word) != len(name):
        return True
    differing = [index for index in range(len(word)) if word[index] != name[index]]
    first = differing[0]
    return len(differing) == 1 or (
        differing == [first, first + 1] and word[first : first + 2] == name[first : first + 2][::-1]
    )
