"""Which names a few typed letters may mean."""

import re
from collections.abc import Iterable
from itertools import chain, compress, islice
from operator import itemgetter
from typing import TypeVar

T = TypeVar("T")


def best_matches(typed: str, named: Iterable[tuple[str, T]], most: int) -> list[tuple[str, T]]:
    """The names that hold these letters in order, in any case: equal ones, then those that begin so, then the rest."""
    if not (typed := typed.casefold()):
        return list(islice(named, most))
    scattered = re.compile("".join(f"[^{letter}]*+{letter}" for letter in map(re.escape, typed))).match
    ranks: tuple[list[tuple[str, T]], ...] = ([], [], [], [])
    named = list(named)
    # Thousands of names are sifted after each key, so that is kept out of the interpreter's loop.
    for entry in compress(named, map(scattered, map(str.casefold, map(itemgetter(0), named)))):
        name = entry[0].casefold()
        ranks[0 if name == typed else 1 if name.startswith(typed) else 2 if typed in name else 3].append(entry)
    return list(islice(chain(*ranks), most))
