"""Actions that rewrite rules and keep their language."""
