# Sums and products. Left recursion keeps a top-down parser from using this grammar.
E -> E + T | T
T -> T * F | F
F -> ( E ) | id
