"""Error recovery for the general parser: the fewest skipped tokens and missing symbols that let it go on."""

from collections.abc import Iterator
from itertools import islice

from grammar_ls.analysis.cfg import END
from grammar_ls.parsers.general.chart import ANY, COMPLETE, Chart

_LOOKAHEAD = 4
"""Tokens that must parse after a repair for it to be taken at once."""

_TRIES = 12
"""Repairs that are tried at one error. The one that parses farthest is taken."""

_MOST_MISSING = 30
"""Missing symbols at one error, other than at the end of input."""


def repair(chart: Chart, ahead: list[int], position: int) -> tuple[int, int]:
    """Leave the chart ready to read a token at or after `position`. Returns how many are skipped and missing."""
    size, kernel = len(chart.waiting), chart.kernel
    expected: list[int] = []
    while len(expected) <= _MOST_MISSING and chart.kernel:
        expected.append(chart.expected())
        _assume(chart, size)
    best, farthest = None, 0
    for skipped, missing in islice(_repairs(expected, ahead, position), _TRIES):
        chart.go_back(size, kernel)
        for _ in range(missing):
            _assume(chart, size)
        window = ahead[position + skipped : position + skipped + _LOOKAHEAD]
        read = next((count for count, token in enumerate(window) if not chart.read(token)[1]), _LOOKAHEAD)
        if read > farthest:
            best, farthest = (skipped, missing), read
        if read == _LOOKAHEAD:
            break
    chart.go_back(size, kernel)
    if best:
        for _ in range(best[1]):
            _assume(chart, size)
        return best
    while not chart.expected() & ahead[-1]:
        _assume(chart, size)
    return len(ahead) - 1 - position, len(chart.waiting) - size


def _repairs(expected: list[int], ahead: list[int], position: int) -> Iterator[tuple[int, int]]:
    """Those after which the next token can be read, the smallest first."""
    for cost in range(1, len(ahead) - position + len(expected)):
        for missing in range(min(cost, len(expected) - 1), -1, -1):
            at = position + cost - missing
            if at < len(ahead) and ahead[at] & expected[missing]:
                yield cost - missing, missing


def _assume(chart: Chart, error: int) -> None:
    """Move over one missing symbol: any token at first, and later only what finishes something begun."""
    first, nullable = len(chart.waiting) == error, chart.rules.sets.nullable
    items, scanned = chart.close(ANY ^ chart.rules.bits[END] if first else 0, ANY)
    begun = (item for item in items if item[0] == 0 or item[1] < error + (not first))
    symbols = ((item, chart.next[item[0]]) for item in begun)
    over = [(item[0] + 1, item[1], item, None) for item, s in symbols if s not in (COMPLETE, END) and not nullable[s]]
    chart.kernel = list({item[:2]: item for item in [*over, *scanned]}.values())
