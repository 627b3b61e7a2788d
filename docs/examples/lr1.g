# LR(1), but not LALR(1).
S -> a A d | b B d | a B e | b A e
A -> c
B -> c
