"""Changes to a grammar's text: single rewrites, the searches of `fix`, and conversion."""
