"""The notations of other parser generators: one module a tool, on shared scanning."""
