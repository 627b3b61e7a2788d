"""The garbage collector's settings for a process that holds large grammars."""

import gc


def collect_seldom() -> None:
    """A grammar is many small objects with few cycles, and going over them all takes longer than an edit does."""
    gc.freeze()
    gc.set_threshold(50_000, 20, 20)


def collect_recent() -> None:
    """One small cycle, such as a closure that calls itself, can hold the tables of a whole earlier version."""
    gc.collect(0)
