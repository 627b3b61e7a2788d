"""What a top-down parser needs: the LL(1) table, its conflicts, and longer lookahead."""
