"""Lark."""
