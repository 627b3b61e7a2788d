# Sums and products, without left recursion. The grammar is LL(1).
%token id /[0-9]+/

E  -> T E'
E' -> + T E' | ε
T  -> F T'
T' -> * F T' | ε
F  -> ( E ) | id

%accept 2 + 4 * 6
%reject 2 + 4 6
