# No fixed lookahead is enough here, but a backtracking parser gets by.
S -> aSbS | aS | c

%accept aacbc
