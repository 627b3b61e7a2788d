"""FIRST, FOLLOW and their constraints as text and JSON."""
