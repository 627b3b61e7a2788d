"""The garbage collector's settings for a process that holds large grammars."""

import gc


def collect_seldom() -> None:
    """Make collections rare: a grammar is many objects with few cycles, and a full pass is slower than an edit."""
    gc.freeze()
    gc.set_threshold(50_000, 20, 20)


def collect_recent() -> None:
    """Collect the youngest generation, where one small cycle can hold the tables of a whole earlier version."""
    gc.collect(0)
