"""The searches of `fix`: for the rewrites that help, and for the decisions that lose the fewest sentences."""
