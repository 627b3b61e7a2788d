"""Text to model. Reading never raises and never loses text."""
