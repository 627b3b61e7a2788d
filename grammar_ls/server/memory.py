"""The garbage collector's settings for a process that holds large grammars."""

import gc


def collect_seldom() -> None:
    """A grammar is many small objects without cycles, and going over them all takes longer than an edit does."""
    gc.freeze()
    gc.set_threshold(50_000, 20, 20)
