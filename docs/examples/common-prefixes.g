# Alternatives that begin alike. Left factoring makes the grammar LL(1).
E -> T + E | T
T -> int * T | int | ( E )
