"""What can be computed from a grammar. Nothing here knows a notation."""
