# One token of lookahead is not enough, but two are.
S -> a b | a c
