"""The general parser, which takes any grammar."""
