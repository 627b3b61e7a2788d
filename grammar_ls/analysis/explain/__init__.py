"""The searches that explain a conflict: an example, an ambiguity, and why a token is in a set."""
