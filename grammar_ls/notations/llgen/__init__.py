"""LLgen."""
