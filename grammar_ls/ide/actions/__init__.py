"""Code actions, one in each module."""
