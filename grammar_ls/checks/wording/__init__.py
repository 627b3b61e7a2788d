"""The words of a conflict: its first line, the tokens that it names, and the next step."""
