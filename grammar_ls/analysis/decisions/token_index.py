"""Find the alternatives that a token selects, without looking at each of a wide rule."""

_WIDE = 16
"""Alternatives from which an index pays."""

_SMALL = 16
"""Tokens of a set that is entered in the index. Larger ones are tested each time."""


class TokenIndex:
    def __init__(self, sets: list[int]) -> None:
        self._sets = sets
        self._by_bit: dict[int, list[int]] = {}
        self.tested: list[int] = []
        """The numbers of the sets that each search looks at."""
        for number, tokens in enumerate(sets):
            if len(sets) < _WIDE or tokens.bit_count() > _SMALL:
                self.tested.append(number)
                continue
            while tokens:
                self._by_bit.setdefault(tokens.bit_length(), []).append(number)
                tokens ^= 1 << tokens.bit_length() - 1

    def meeting(self, tokens: int) -> list[int]:
        """The numbers of the sets that hold one of these tokens, in order."""
        sets = self._sets
        if tokens & tokens - 1:
            return [number for number, own in enumerate(sets) if own & tokens]
        found = [number for number in self.tested if sets[number] & tokens]
        return sorted(found + self._by_bit.get(tokens.bit_length(), []))
