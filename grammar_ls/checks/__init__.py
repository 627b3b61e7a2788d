"""Analysis to findings."""
