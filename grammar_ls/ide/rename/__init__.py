"""Renaming a rule or a terminal."""
