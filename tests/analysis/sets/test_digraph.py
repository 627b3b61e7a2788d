import random

import pytest

from grammar_ls.analysis.sets.digraph import solve, update_solution


@pytest.mark.parametrize("size", [5, 40, 1500])
def test_an_update_equals_a_fresh_solution(size):
    """The largest graph has updates that are given up for a full pass."""
    rng = random.Random(size)

    def equation():
        return (1 << rng.randrange(60)) * rng.randrange(2), [rng.randrange(size) for _ in range(rng.randrange(4))]

    old = solve(*map(list, zip(*(equation() for _ in range(size)), strict=True)))
    for _ in range(60):
        before = old.sets.copy()
        equations = {rng.randrange(size): equation() for _ in range(rng.randrange(1, 4))}
        new, changed = update_solution(old, size, equations)
        assert all((new.base[node], new.sources[node]) == own for node, own in equations.items())
        assert new.sets == solve(new.base, new.sources).sets
        assert changed == {node for node in range(size) if new.sets[node] != before[node]}
        assert old.sets == before
        old = new
