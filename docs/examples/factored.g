# The grammar of common-prefixes.g after left factoring.
E -> T X
X -> + E | ε
T -> ( E ) | int Y
Y -> * T | ε

%accept int * int
