"""From a draft to text, in the notation and the layout of the file."""
