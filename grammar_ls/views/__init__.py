"""Results in forms for people and scripts: text, JSON, tables, diagrams and generated code."""
