"""Yapps 2."""
