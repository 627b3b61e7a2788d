"""The notations `bnf`, `compact` and `ebnf`.

They are read in two steps. The text is cut into statements, whose tokens do not depend on the notation. The statements
then vote on a dialect, and each is parsed in it.
"""
