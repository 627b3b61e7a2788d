"""Nullable, productive and reachable symbols, FIRST and FOLLOW."""
