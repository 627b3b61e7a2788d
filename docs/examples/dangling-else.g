# Ambiguous: in `if c then if c then x else x`, the `else` can belong to either `if`.
S -> if c then S Else | x
Else -> else S | ε
