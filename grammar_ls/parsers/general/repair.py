"""Error recovery for the general parser: the fewest skipped tokens and missing symbols that let it go on."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from grammar_ls.analysis.cfg import END
from grammar_ls.parsers.general.chart import ANY, COMPLETE, Chart, Item

BACKUP = 2
"""Tokens before an error at which one may be missing: the loss of a keyword is noticed only later."""

_LOOKAHEAD = 10
"""Tokens that must parse after a repair for it to be taken at once."""

_TRIES = 10
"""Repairs that are tried at one error. The one that parses farthest is taken."""

_MOST_MISSING = 30
"""Missing symbols at one error, other than at the end of input."""


class Repair(NamedTuple):
    back: int
    """Tokens before the error at which it is made."""
    skipped: int
    missing: int


def repair(chart: Chart, ahead: list[int], position: int, earlier: Sequence[list[Item]]) -> Repair:
    """Make the best repair in the chart. `earlier` has the kernels that read the last few tokens."""
    size, kernel = len(chart.waiting), chart.kernel
    expected: list[int] = []
    while len(expected) <= _MOST_MISSING and chart.kernel:
        expected.append(chart.expected())
        _assume(chart, size)
    here = list(islice(_repairs(expected, ahead, position), _TRIES))
    cheap = [own for own in here if own.skipped + own.missing == 1]
    candidates = [*cheap, *(Repair(back, 0, 1) for back in range(1, len(earlier) + 1)), *here[len(cheap) :]]
    sets = chart.sets_from(size - len(earlier))

    def make(own: Repair) -> None:
        chart.restore(sets, size - len(earlier))
        chart.go_back(size - own.back, earlier[-own.back] if own.back else kernel)
        for _ in range(own.missing):
            _assume(chart, size - own.back)

    best, farthest = None, 0
    for own in candidates:
        make(own)
        window = ahead[position - own.back + own.skipped : position + own.skipped + _LOOKAHEAD]
        read = next((n - own.back for n, token in enumerate(window) if not chart.read(token)[1]), _LOOKAHEAD)
        # A larger repair must earn its cost, or it would swallow the next error.
        if read > 0 and (score := read + 2 * _LOOKAHEAD - 2 * (own.skipped + own.missing)) > farthest:
            best, farthest = own, score
        if read == _LOOKAHEAD:
            break
    make(best := best or next(iter(here), Repair(0, len(ahead) - 1 - position, 0)))
    while position - best.back + best.skipped == len(ahead) - 1 and not _can_end(chart):
        _assume(chart, size, at_end=True)
    return best._replace(missing=len(chart.waiting) - size + best.back)


def _can_end(chart: Chart) -> bool:
    """That the end of input is expected is not enough: a rule may write it, and then want more."""
    size, kernel = len(chart.waiting), chart.kernel
    _, accepted = chart.read(chart.rules.bits[END])
    chart.go_back(size, kernel)
    return accepted


def _repairs(expected: list[int], ahead: list[int], position: int) -> Iterator[Repair]:
    """Those after which the next token can be read, the smallest first."""
    most = len(ahead) - position + len(expected)
    for cost in range(1, most):
        for missing in range(min(cost, len(expected) - 1), -1, -1):
            at = position + cost - missing
            if cost < most and at < len(ahead) and ahead[at] & expected[missing]:
                most = min(most, cost + _MOST_MISSING)
                yield Repair(0, cost - missing, missing)
        if cost >= most:
            return


def _assume(chart: Chart, error: int, at_end: bool = False) -> None:
    """Move over one missing symbol: any token at first, and later only what finishes something begun."""
    first, nullable = len(chart.waiting) == error, chart.rules.sets.nullable
    end = chart.rules.bits[END]
    items, scanned = chart.close((ANY ^ end if first else 0) | (end if at_end else 0), ANY)
    begun = (item for item in items if item[0] == 0 or item[1] < error + (not first))
    symbols = ((item, chart.next[item[0]]) for item in begun)
    over = [(item[0] + 1, item[1], item, None) for item, s in symbols if s not in (COMPLETE, END) and not nullable[s]]
    chart.kernel = list({item[:2]: item for item in [*over, *scanned]}.values())
