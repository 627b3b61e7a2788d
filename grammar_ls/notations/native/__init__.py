"""The notations `bnf`, `compact` and `ebnf`.

They are read in two steps. The text is cut into statements, whose tokens do not depend on the notation. Their clues
then decide the dialect, in which each is parsed. `doubts` reports where that was a guess.
"""
