"""Run a grammar on input."""
