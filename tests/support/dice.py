"""Strategies that make a whole example from one draw of bytes.

Hypothesis records each draw, so a grammar that is drawn symbol by symbol costs more to make than to analyse. Here it
shrinks the bytes towards zero, and a zero always makes the first and simplest choice.
"""

from hypothesis import strategies as st


class Dice:
    """Choices that are read from bytes. Once those run out, each choice is the first."""

    def __init__(self, data):
        self._bytes = iter(data)

    def below(self, bound):
        number = next(self._bytes, 0)
        if bound <= 64:
            return number * bound >> 8
        return (number << 8 | next(self._bytes, 0)) * bound >> 16

    def between(self, least, most):
        return least + self.below(most - least + 1)

    def pick(self, options):
        return options[self.below(len(options))]

    def several(self, make, least, most):
        return [make() for _ in range(self.between(least, most))]

    def picks(self, options, least, most):
        return self.several(lambda: self.pick(options), least, most)

    def shuffled(self, items):
        rest = list(items)
        return [rest.pop(self.below(len(rest))) for _ in items]


def rolled(make, *arguments, size=128):
    """The strategy of `make(dice, *arguments)`, with dice that have `size` bytes."""
    return st.binary(min_size=size, max_size=size).map(lambda data: make(Dice(data), *arguments))
