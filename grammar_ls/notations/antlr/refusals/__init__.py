"""What ANTLR refuses: in one rule, in the lexer, and in the whole grammar."""
