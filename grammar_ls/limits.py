"""The sizes past which input is refused. docs/limits.md explains them."""

FILE_SIZE = 5_000_000
"""Characters in one file."""

NESTING_DEPTH = 100
"""Groups, options and loops inside one another. Code may recurse over a rule because of this bound."""

RANGE_SIZE = 512
"""Characters in a range such as `"a".."z"`, each of which becomes a terminal."""

PUBLISHED_DIAGNOSTICS = 1_000
"""Diagnostics that the server sends for one file."""

FILES_SEARCHED = 200
"""Files of one folder that are searched for the other parts of an ANTLR or LLgen grammar."""

DEPTH_SET_STEPS = 60_000
"""Symbols times the square of `k`, up to which the lookahead of an ANTLR 2 grammar is checked."""

LR_STATES = 50_000
"""States of one LR automaton."""

LR_STEPS = 6_000_000
"""Items, moves and lookahead sets of one LR construction, which keeps it within 1 GiB."""
