"""The immutable model that every notation is read into."""
