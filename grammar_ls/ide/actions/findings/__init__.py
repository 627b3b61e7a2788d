"""Small actions that answer one finding."""
