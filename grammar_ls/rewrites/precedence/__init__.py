"""Levels of precedence for operators that have none."""
