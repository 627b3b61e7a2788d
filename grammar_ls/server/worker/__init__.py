"""The process that does long work. It imports this file, so this file imports nothing."""
