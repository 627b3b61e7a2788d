"""Parsing tables and automata as text, Markdown, DOT and JSON."""
