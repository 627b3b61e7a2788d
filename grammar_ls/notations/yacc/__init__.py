"""yacc, Bison and their kin."""
