"""The lexer rules of ANTLR 3 and 4 in the scanner model."""
