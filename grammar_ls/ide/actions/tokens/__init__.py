"""Actions that say how input is split into tokens."""
