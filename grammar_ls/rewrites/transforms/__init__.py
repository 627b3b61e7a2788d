"""Changes to a draft that keep its language, one in each module."""
