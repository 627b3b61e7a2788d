"""LR items, automata and tables, and the classes of grammars that they define."""
