"""Input text to tokens."""
