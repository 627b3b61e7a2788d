"""What a file decides where its grammar is not LL(1): precedence, greedy tokens and backtracking."""
