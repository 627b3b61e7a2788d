# Three nullable rules. The grammar is LL(1).
S -> aS | T
T -> bT | R
R -> cR | λ

%accept aabbcc
